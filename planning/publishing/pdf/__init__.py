"""Weekly grids on A4 paper."""
