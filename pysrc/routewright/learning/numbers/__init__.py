"""Learns the numbers of terms, and the formulas that stand in their place."""
