# yaml-language-server: $schema=../schemas/json/fill-card.json
# The transverse momentum of lepton pairs at the Z peak, at O(alpha_s), in pb/GeV. Variables: M, y, pT, mT.
process: drell-yan-pt
boson: gamma-z
energy: 13000
mass: [66, 116]
scale: mT
cuts: abs(y) < 2.4
observables:
  pt:
    bins:
      pT: [20, 40, 80, 160, 320, 640]
    differential: true
events: 500000
