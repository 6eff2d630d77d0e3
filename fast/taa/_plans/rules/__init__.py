"""The rewrites. Each cites the laws of the catalogue that make it true."""
