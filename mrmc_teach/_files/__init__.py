"""Reading and writing studies."""
