"""A campus to try Fairweek on. Its people, rooms and courses are all fictional."""
