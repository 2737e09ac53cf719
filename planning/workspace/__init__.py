"""What looks across all of a term's areas: its next step, and the search."""
