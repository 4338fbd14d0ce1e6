# The reduced cross section of e+ p -> e+ X at HERA's energy, at NNLO.
#   gridfold dis grids/dis/hera-reduced.yaml
#   gridfold fill grids/dis/hera-reduced.yaml -o hera.parquet
kind: dis
description: Neutral-current reduced cross section at 318 GeV
observable: reduced
order: NNLO
exchange: neutral
lepton: positron
energy: 318
masses: { c: sqrt(2), b: 4.5, t: 175 }
pdf: ../evolution/les-houches.yaml
points:
  - { x: 2e-4, q2: 6.5 }
  - { x: 0.002, q2: 35 }
  - { x: 0.02, q2: 650 }
  - { x: 0.18, q2: 8000 }
  - { x: [0.01, 0.1], q2: [500, 2000] }
