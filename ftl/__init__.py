"""A compiler for fault trees."""
