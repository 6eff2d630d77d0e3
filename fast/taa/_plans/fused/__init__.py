"""What rewrites put in place of several operators. Each equals the operators that it replaces."""
