"""The compiled code that finds a first timetable. `optimizer.search.placers` steers it."""
