"""Public data sets, their published figures, and comparisons with them."""
