"""One reader to a format. Each turns content into batches of rows."""
