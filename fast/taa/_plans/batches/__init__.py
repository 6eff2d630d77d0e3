"""Runs a plan over files, a batch of documents at a time."""
