# The example grid, folded with NLO evolution from 1.65 GeV. The table takes the densities at that scale.
#   gridfold fill grids/fk/quickstart.yaml -o fk.arrow
#   gridfold fill grids/fk/quickstart.yaml -o fk.pineappl.lz4
kind: fk
grid: ../quickstart.parquet
theory:
  order: NLO
  mu0: 1.65
  alphas: { value: 0.118, mu: 91.1876 }
  masses: { c: 1.51, b: 4.92 }
assumptions: Nf4Sym # c = cbar at mu0
closure: { tolerance: 1e-4 }
