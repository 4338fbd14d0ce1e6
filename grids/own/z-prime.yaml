# yaml-language-server: $schema=../../schemas/json/fill-card.json
# A process from a module. The settings go to the function that it exports.
process: ../../examples/own-calculation.mjs
settings: { mass: 2000, coupling: 0.1 }
observables:
  rapidity:
    bins:
      abs(y): [0, 0.5, 1, 1.5]
precision: 0.002
