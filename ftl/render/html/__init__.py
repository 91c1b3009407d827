"""The report as one HTML file, and the views that a notebook shows."""
