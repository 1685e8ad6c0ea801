"""Makes terms. It knows nothing of how they are run."""
