# yaml-language-server: $schema=../schemas/json/fill-card.json
# The dijet mass at LO QCD, filled until every bin is known to 0.5%.
process: dijets
energy: 13000
pTMin: 60 # the cuts below leave nothing under 300 / (2 cosh 1.5) = 63.8 GeV
cuts: [abs(yStar) < 1.5, abs(yBoost) < 1]
observables:
  mass:
    bins:
      mjj: [300, 600, 1200, 2400, 4800]
precision: 0.005
