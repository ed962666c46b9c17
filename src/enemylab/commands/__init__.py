"""The commands that run the models on the files of a user."""
