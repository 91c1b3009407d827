"""Fault-tree diagrams: model → tree → sheets → layout → SVG or DOT."""
