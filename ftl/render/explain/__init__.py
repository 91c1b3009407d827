"""Explanations for a terminal and as JSON."""
