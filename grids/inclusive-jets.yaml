# yaml-language-server: $schema=../schemas/json/fill-card.json
# Inclusive jets at LO QCD in two ranges of rapidity. Each jet that passes the cuts counts.
# Variables: pT, y, yOther, yMax, yStar, yBoost, chi, mjj, x1, x2.
process: inclusive-jets
energy: 13000
pTMin: 100
scale: pT
observables: # with -o jets.parquet they become jets.central.parquet and jets.forward.parquet
  central:
    cuts: abs(y) < 0.5
    bins:
      pT: [100, 150, 250, 500, 1000, 2000, 3000]
  forward:
    cuts: 1 < abs(y) < 1.4
    bins:
      pT: [100, 150, 250, 500, 1000, 2000, 3000]
events: 1000000
