"""The default engine: simulated annealing, compiled with numba.

`tables` turns a problem into the objects of `kernel.state`, `native` packs them for compiled code, and `kernel` walks
from timetable to timetable. `planner` decides where to look, `jobs` how hot, and `engine` runs it all on every core.
"""
