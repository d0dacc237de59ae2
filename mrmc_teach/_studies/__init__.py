"""Reader studies: what was rated, by whom, and what was true."""
