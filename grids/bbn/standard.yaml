# The table that CAMB and CLASS need: gridfold fill grids/bbn/standard.yaml -o bbn.parquet
kind: bbn
description: Standard nucleosynthesis with extra radiation
# Without this section, a table has these same ranges.
parameters:
  omegaB: { from: 0.005, to: 0.04, log: true }
  deltaNeff: { from: -3, to: 7 }
  lifetime: { from: 865, to: 895 }
