"""The adapters that hand a linear model to CP-SAT, Gurobi or PDLP. They know nothing about timetables.

Each imports its library only when it solves, so that the web process can import any part of `mip` and load no solver.
"""
