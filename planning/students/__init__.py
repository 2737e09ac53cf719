"""What students use without an account: the start page, search, "My timetable", courses and recent changes."""
