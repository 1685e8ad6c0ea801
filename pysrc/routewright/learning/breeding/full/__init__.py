"""Breeds terms that fill their budget."""
