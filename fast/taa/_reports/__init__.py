"""Results as an HTML report, CSV files, database tables and pictures."""
