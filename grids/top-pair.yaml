# yaml-language-server: $schema=../schemas/json/fill-card.json
# Top pairs at LO QCD. Variables: pT, y, mT and m of the top quark; mtt, yOther, yMax, yStar, yBoost, chi, x1, x2.
process: top-pair
energy: 13000
beams: [proton, proton]
mass: 172.5
scale: m
observables:
  total: {}
  mass:
    bins:
      mtt: [345, 400, 500, 700, 1000, 2000]
  pt:
    bins:
      pT: [0, 50, 100, 200, 400, 800]
events: 1000000
