"""What the cells of a column mean: numbers, dates, Booleans or text."""
