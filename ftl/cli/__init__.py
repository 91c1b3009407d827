"""The ftlc command."""
