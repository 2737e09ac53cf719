"""The adapters that hand a linear model to CP-SAT, Gurobi or PDLP. They know nothing about timetables."""
