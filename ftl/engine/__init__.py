"""Circuits → decision diagrams. The only importer of oxidd."""
