"""The HTML page, and plots for notebooks."""
