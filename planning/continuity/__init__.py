"""From one year to the next: copying a term, and the periods in which each course was last held."""
