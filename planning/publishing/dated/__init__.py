"""The meetings of a term on their dates. Grids, feeds, files and the API all read from here.

| To | Use |
|---|---|
| Read what takes place | `semester.Semester`, which yields `meeting.DatedMeeting` |
| Pick what concerns a curriculum, lecturer or room | `viewpoints` |
| Lay out a calendar week | `week.dated_grid` |
| Ask whether a meeting could take place | `obstacles.Occupancy` |
| Cancel, move or restore one meeting | `changing` |
| Add, edit or delete an event | `events` |
| Note an absence or a closure | `unavailability` |

Every function that writes takes the lock of `other_terms.lock_overlapping`, checks, and only then stores. It raises
`obstacles.InTheWay` or Django's ValidationError, and leaves a record in `updates`, from which lecturers are told.
"""
