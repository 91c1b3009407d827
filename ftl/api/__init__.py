"""The Python interface: thin fronts for the loader and the analyses. Import them from `ftl`."""
