"""The compiled inner loop of `solvers.primal_dual`. It is a package so that its cache depends on nothing else."""
