"""Corpora, tokens, and the counting of terms and names."""
