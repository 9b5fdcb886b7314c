"""The moves that the algorithms of one paper share."""
