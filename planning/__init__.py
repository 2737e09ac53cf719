"""Terms, runs and timetables: one Django app per sub-package."""
