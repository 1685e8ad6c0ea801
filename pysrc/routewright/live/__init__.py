"""A day under way: what has happened since a plan was made, and what one more order costs."""
