"""The adapter kit: it makes a backend of a library that knows only positions, or only labels."""
