"""Readers of users' files, as people, loggers and spreadsheets save them."""
