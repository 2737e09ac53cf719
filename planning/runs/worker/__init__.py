"""What workers do. The database is the authority on every run; a queue message is only a hint to look there."""
