"""Reads documents from files and databases. Most modules here import Polars, so import them late.

A file goes through these steps:

1. `paths` expands patterns, and `members` chooses the files of a folder or an archive.
2. `content` decompresses the bytes and decodes them, giving blocks of UTF-8.
3. `formats` and `text_formats` detect the format, and start one of the `readers`.
4. The reader yields batches of `Rows`. Their cells are still text, unless the format has types.
5. `roles` chooses the id, text and date columns from the first rows, and `table` checks each batch.
6. `survey` sees every row, to find repeated ids and to infer each column's type with `values`.
   The roles and the types make up the `Layout`.
7. The layout converts the rows to those types, which gives `Documents`.

`read_corpus` does all this in one pass, in `table`, and keeps every row. A plan asks a `Source` for
batches instead. For files that is `scans`, which surveys them once and reads them again for each
pass. The other source is `databases`. `conditions` and `sql` filter the documents of either.

`names` and `lexicons` read word lists with the same readers, and `inspection` serves `taa inspect`.
"""
