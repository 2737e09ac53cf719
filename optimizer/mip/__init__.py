"""The exact methods. The model is written once, in `linear`'s terms, and runs on CP-SAT and on Gurobi."""
