"""The forms in which lexicons are published and saved."""
