"""The words in which a step of a plan declares itself. Plans read these, and no list of names."""
