# yaml-language-server: $schema=../schemas/json/fill-card.json
# The Higgs boson from gluon fusion at NLO QCD, in bins of rapidity. Variables: M, y, pT, mT.
process: higgs
order: NLO
energy: 13000
mass: 125
scale: M / 2
observables:
  rapidity:
    bins:
      y: [0, 0.8, 1.6, 2.4, 3.2]
events: 400000
