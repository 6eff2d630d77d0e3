"""Analyses of text, each a short composition of the algebra."""
