"""The comparison with a paper: a verdict on each printed value, and on its claims."""
