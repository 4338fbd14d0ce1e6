# yaml-language-server: $schema=../schemas/json/fill-card.json
# Lepton pairs at the Z peak, at NLO QCD, in bins of rapidity.
process: drell-yan
boson: gamma-z # gamma-z, w-plus or w-minus
order: NLO
energy: 13000 # sqrt(s) in GeV
beams: [proton, proton]

bins: # every mass bin with every rapidity bin; results are in pb
  mass: [66, 116]
  rapidity: [0, 0.8, 1.6, 2.4, 3.2, 4]

electroweak:
  alpha: 1/128
  sin2w: 0.23143
  mZ: 91.1876
  widthZ: 2.4952

axes: # the warm-up fits their ranges to each bin
  x: { nodes: 30, order: 5 }
  scale: { nodes: 8, order: 3 }

events: 100000 # for each bin
seed: 1
reference: toy # guides the sampling and gives the direct sum; a real set serves better
