"""Five papers on predator diversity and pest control, replicated claim by claim."""
