# gridfold bbn grids/bbn/wimp.yaml --history history.svg
description: A light Majorana particle that annihilates into electrons, beside extra radiation
omegaB: 0.02242
deltaNeff: 0.6
components:
  - { type: wimp, particle: majorana, coupling: electromagnetic, mass: 9 MeV }
compare: [Yp, D/H, He3/H]
