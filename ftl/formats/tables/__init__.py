"""Spreadsheets as rows, columns and values."""
