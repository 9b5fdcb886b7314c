"""What algorithms are built from: the handle on a run, populations, and the moves that several share."""
