"""Kernels that keep the largest cells of each row of a product."""

from taa._kernels import load_on_first_use

__getattr__ = load_on_first_use(__name__)
