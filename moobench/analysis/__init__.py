"""Scores, statistics, the comparison with published figures and the regression gate."""
