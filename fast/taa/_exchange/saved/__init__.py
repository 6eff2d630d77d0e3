"""Our own file format. docs/file-format.md defines it, and every version stays readable."""
