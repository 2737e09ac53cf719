"""A term’s data: its tables, the functions that read and change it, and its pages."""
