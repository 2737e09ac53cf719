"""The default engine: simulated annealing, compiled with numba.

`tables` turns a problem into the objects of `kernel.state`, `native` packs them for compiled code, and `kernel` walks
from timetable to timetable. `engine` plans the search, `population` and `refining` choose its anneals, and `pool` has a
`annealer` on each core run them.
"""
