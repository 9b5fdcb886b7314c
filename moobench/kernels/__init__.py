"""Compiled loops, written once and shared by all algorithms. Arrays are C-ordered float64 or int64."""
