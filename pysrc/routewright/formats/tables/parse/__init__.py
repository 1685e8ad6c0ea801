"""The second pass: it applies a schema strictly, and guesses nothing.

Every cell ends up in the instance, in its details, or in an error.
"""
