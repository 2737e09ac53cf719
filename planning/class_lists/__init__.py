"""Making a term and a draft from a class list: a timetable that is kept as a table with one row for each class."""
