"""Reading studies from files."""
