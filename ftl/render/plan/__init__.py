"""Plans as advice, as the parry table and as JSON."""
