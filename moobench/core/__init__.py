"""A problem, a population, the handle on a run, and one run from start to result."""
