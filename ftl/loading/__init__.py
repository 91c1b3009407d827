"""Files → a checked model."""
