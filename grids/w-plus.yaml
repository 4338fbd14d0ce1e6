# yaml-language-server: $schema=../schemas/json/fill-card.json
# The mass spectrum of W+ bosons in proton-antiproton collisions at NLO QCD, in pb/GeV, at any rapidity.
process: drell-yan
boson: w-plus
energy: 1960
beams: [proton, antiproton]
bins:
  mass: [60, 76, 84, 100, 200]
  rapidity: all
differentialIn: [mass]
events: 100000
