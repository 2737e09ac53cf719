"""The forms for meetings, absences, events, the room finder and imports."""
