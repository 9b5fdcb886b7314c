"""Figures. They use matplotlib's Figure alone, never pyplot, so they need no display and keep no state."""
