# yaml-language-server: $schema=../../schemas/json/event-card.json
# Leading-order events as grids. --input takes other files.
kind: events
files: dijets.lhe
generatedWith: toy # not needed if the file names an LHAPDF set
alphasPower: 2 # not needed for MadGraph files that have <mgrwt>
particles:
  jet: [21, 1, 2, 3, 4, 5, -1, -2, -3, -4, -5]
observables:
  pt:
    bins:
      pT_jet1: [20, 30, 50, 100]
  mass:
    cuts: abs(y_jet) < 1
    bins:
      m_jet: [40, 100, 400]
