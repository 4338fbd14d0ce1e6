# The card of planck.parquet: gridfold fill grids/bbn/planck.yaml -o planck.parquet
kind: bbn
description: Standard nucleosynthesis around the baryon density of the microwave background
parameters:
  omegaB: { from: 0.02, to: 0.025 }
  deltaNeff: { from: -1, to: 1 }
  lifetime: { from: 875, to: 890 }
