"""Measures terms, and tells the better from the worse."""
