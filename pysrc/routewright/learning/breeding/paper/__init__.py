"""Breeds terms of a fixed cost, as the paper does (section 4.1)."""
