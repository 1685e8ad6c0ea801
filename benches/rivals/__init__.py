"""Other solvers, and other ways to find a term, each behind a small wrapper."""
