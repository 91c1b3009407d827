"""Circuits and diagrams → plain results."""
