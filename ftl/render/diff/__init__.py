"""A diff for people and as JSON."""
