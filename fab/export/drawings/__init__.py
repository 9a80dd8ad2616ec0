"""The sheets of drawings.pdf."""
