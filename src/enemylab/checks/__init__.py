"""Our results against our own committed reference."""
