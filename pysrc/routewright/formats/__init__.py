"""Readers and writers, with one format in each file or folder."""
