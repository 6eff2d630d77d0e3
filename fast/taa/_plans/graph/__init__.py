"""The graph of a plan, what is known of it, and how it is rewritten. It names no operator."""
