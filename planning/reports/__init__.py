"""Reports on a timetable: each lecturer's teaching hours, and each room's use of its time and seats."""
