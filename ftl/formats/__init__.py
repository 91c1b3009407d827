"""Open-PSA, Galileo and tables ↔ IR."""
