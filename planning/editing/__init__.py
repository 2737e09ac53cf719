"""Drafts: timetables that planners adjust by hand, re-optimise and repair."""
