"""A report as a table, JSON, CSV or Markdown."""
