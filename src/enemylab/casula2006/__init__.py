"""Casula, Wilby & Thomas 2006: the multiplicative risk model with patterns of prey use."""
