"""The default engine: simulated annealing, compiled with numba.

`tables` turns a problem into the objects of `kernel.state`, `native` packs them for compiled code, and `kernel` moves
from timetable to timetable. `passes` plans the search, `population` and `refinement` choose its anneals, and
`thread_pool` has an `annealer` on each core run them.
"""
