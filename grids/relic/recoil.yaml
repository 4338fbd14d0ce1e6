# yaml-language-server: $schema=../../schemas/json/recoil-card.json
# Recoils in xenon, for any halo and any nucleon amplitudes.
kind: recoil
target: Xe
masses: [30, 100, 300] # GeV
edges: { from: 2, to: 42, count: 21 } # keV
efficiency: 0.9 / (1 + exp(7 - E))
