"""Plans in each format, with the user's own names."""
