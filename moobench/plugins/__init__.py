"""Code that is not ours: users' files and objects, and pymoo."""
