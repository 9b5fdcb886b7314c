"""A grid of runs: find what is missing, run it, keep it."""
