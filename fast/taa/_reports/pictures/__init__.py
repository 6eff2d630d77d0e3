"""Results as self-contained SVG. `plot` chooses among `keyness`, `shares` and `dispersion`."""
