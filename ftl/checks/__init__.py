"""IR → diagnostics."""
