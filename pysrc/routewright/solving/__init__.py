"""Runs terms: one for a plan, or batches of them on threads or a cluster."""
