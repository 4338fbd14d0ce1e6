# Thermal weights for any mass and any cross section. Energies are in units of the dark mass.
#   gridfold fill grids/relic/thermal-weights.yaml -o thermal.parquet
#   gridfold relic thermal.parquet --mass 100 --sigma "0.7/v"
kind: thermal-weights
resonances:
  - { mass: 2.2, width: 0.001 }
