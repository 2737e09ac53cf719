"""The pages of a term’s data."""
