"""From a YAML file to a validated grid of runs."""
