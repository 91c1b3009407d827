"""Text → syntax tree, and the formatter."""
