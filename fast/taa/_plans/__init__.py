"""Plans, as a small compiler: graph, then rules, then lowering, then engines."""
