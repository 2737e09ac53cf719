"""Choosing among timetables: the explorer, comparisons, the fairness view and the decision report."""
