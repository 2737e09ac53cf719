"""Lecturers report dates away and ask to cancel or move a meeting. Nothing changes until a planner approves."""
