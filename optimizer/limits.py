"""The largest input that is accepted. docs/files.md lists the same figures."""

FILE_BYTES = 20_000_000
RESULT_BYTES = 500_000_000
XML_TAGS = 1_500_000
XML_DEPTH = 20
FET_CONSTRAINTS = 50_000
"""A FET file has at most so many time constraints, and as many space constraints."""
FET_LINKS = 2_000_000
"""It counts each activity once for each constraint that has to look at it."""
DAYS = 7
SLOTS = 64
TEACHING_WEEKS = 53
ROOMS = 2_000
LECTURERS = 10_000
COURSES = 10_000
CURRICULA = 20_000
WHOLES = 200
"""A curriculum is part of at most so many others, directly or through those."""
PAIRS = 100_000
PERIOD_GROUPS = 200
RULES = 20_000
COURSES_PER_RULE = 500
SESSIONS_PER_COURSE = 500
SESSIONS = 30_000
ID_LENGTH = 100
NAME_LENGTH = 300
NUMBER = 1_000_000
SECONDS = 7 * 24 * 3600
THREADS = 256
BOUNDS = 20
POINTS = 200
REPORTED_FAULTS = 50
