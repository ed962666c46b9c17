"""HTML pages, and the figures that span the papers."""
