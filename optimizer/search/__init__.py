"""The default engine: simulated annealing, compiled with numba.

`tables` turns a problem into the objects of `kernel.state`, `native` packs them for compiled code, and `kernel` walks
from timetable to timetable. `engine` plans the search, `population` and `refining` choose its legs, and `crew` has a
`walker` on each core run them.
"""
