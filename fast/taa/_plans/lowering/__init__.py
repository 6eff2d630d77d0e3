"""Lowering puts one fused kernel in the place of several operators."""
