"""Failure data: quantities, laws and common causes."""
