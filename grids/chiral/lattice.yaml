# The card of lattice.parquet, the built-in table: gridfold fill grids/chiral/lattice.yaml -o lattice.parquet
kind: chiral
description: Finite-volume two-loop parts for the masses and boxes of lattice ensembles
mpi: [0.125, 0.46]
mk: [0.46, 0.6]
meta: [0.52, 0.66]
mpiL: [1.95, 7]
