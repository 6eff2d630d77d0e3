"""The tool that adds frozen cases. It is not installed."""
