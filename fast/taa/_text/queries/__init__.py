"""Positional queries, with the syntax and the results of PostgreSQL's `tsquery`.

`syntax` parses a query, `words` puts its words through the tokenizer, and `matching` evaluates it
on the `postings` of a corpus.
"""
