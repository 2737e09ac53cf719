"""Between the tables and a term’s data. Nothing here validates, locks or keeps history."""
