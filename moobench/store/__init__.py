"""What an experiment's folder holds. docs/stored-format.md describes each file."""
