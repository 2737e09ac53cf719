"""Runs the command line in a process of its own."""

import gc

from optimizer.cli import main

# The libraries and a term's tables are many objects that live to the end. Looking for garbage among them again and
# again, and once more at exit, would take a good part of a short solve.
gc.set_threshold(100_000)
code = main()
gc.freeze()
raise SystemExit(code)
