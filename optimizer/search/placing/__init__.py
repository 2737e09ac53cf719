"""The compiled code that finds a first timetable. `optimizer.search.first_timetable` steers it."""
