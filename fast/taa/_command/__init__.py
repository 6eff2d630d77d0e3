"""The `taa` command."""
