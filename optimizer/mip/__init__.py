"""The exact methods.

`model` states the problem once as linear rows, and `solvers` hands those to CP-SAT, Gurobi or PDLP. The modules at this
level decide which models to solve, and in which order.
"""
