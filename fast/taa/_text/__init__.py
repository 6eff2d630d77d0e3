"""Corpora, tokens, and the counting of terms and names.

`tokenizer` defines the tokens of one text. `tokens` gives the same for a whole `corpus` as vectors
of integers, usually by the compiled path in `scanning`, and then `refining` stems them. Everything
else starts from those vectors:

- `matrices` counts terms, with `stopping`, `ngrams` and `counting`.
- `matches` and `names` find and count names, with `phrases` or `wildcard_search`.
- `queries` selects documents by the positions of their words.

`spans` and `written` map tokens back to the characters that they came from.
"""
