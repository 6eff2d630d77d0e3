"""Random cases: keys, values, valid calls, invalid calls and programs.

Every choice comes from a `Dice`, so a seed or Hypothesis decides the whole case. A `Drawer` uses
the dice to draw keys, arrays and functions. `valid` and `invalid` make arguments of those.

A palette is the tuple of values from which an array's non-zero cells are picked. A line is a row
or a column. A fault is what makes a call invalid.
"""
