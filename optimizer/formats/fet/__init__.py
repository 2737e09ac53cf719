"""The files of FET, the free timetabling program, in its versions 5, 6 and 7. docs/fet.md says how they are read."""

from optimizer.formats.fet.reading import FetTerm, read_fet
from optimizer.formats.fet.timetables import read_fet_timetable, write_fet

__all__ = ["FetTerm", "read_fet", "read_fet_timetable", "write_fet"]
