"""Kernels for tokens, n-grams and names."""

from taa._kernels import load_on_first_use

__getattr__ = load_on_first_use(__name__)
