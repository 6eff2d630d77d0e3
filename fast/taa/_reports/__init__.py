"""A topic analysis as CSV tables and one page of HTML."""
