"""Reading, merging and checking the config."""
