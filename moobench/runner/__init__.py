"""One run, and a grid of runs in worker processes."""
