"""What the universes say together: which conclusions survive, and which choices decide them."""
