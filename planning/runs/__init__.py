"""Runs of the optimizer, the timetables they find, and weekly grids."""
