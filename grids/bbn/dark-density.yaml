# gridfold bbn grids/bbn/dark-density.yaml --map map.svg
description: A dark density that falls as a power of the temperature
components:
  - { type: dark-density, kappa: 0.1, exponent: 4 }
scan:
  dark-density.exponent: { from: 3, to: 8, points: 11 }
  dark-density.kappa: { from: 1e-3, to: 1, points: 13, log: true }
