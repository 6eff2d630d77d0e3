"""A reader for each format, with its helpers. Each turns content into batches of `Rows`."""
