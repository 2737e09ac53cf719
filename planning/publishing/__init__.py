"""Published versions of a timetable, and the pages, files and calendars in which they are handed out."""
