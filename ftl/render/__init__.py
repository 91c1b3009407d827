"""Results → text, JSON, CSV, HTML and SVG."""
