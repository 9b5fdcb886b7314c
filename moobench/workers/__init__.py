"""Calls in other processes, here or on Dask. Nothing here knows of optimisation."""
