import sys

from timetable_site.command import main

sys.exit(main())
