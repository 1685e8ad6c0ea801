"""Breeds terms that fill their budget, phase by phase."""
