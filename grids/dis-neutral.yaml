# yaml-language-server: $schema=../schemas/json/fill-card.json
# Neutral-current scattering of electrons at HERA, at NLO QCD. Variables: x, y, Q2, Q, W2.
process: dis
lepton: electron
exchange: neutral # photon, neutral or charged
energy: 318
q2Min: 10
cuts: 0.1 < y < 0.9
observables:
  q2:
    bins:
      Q2: [10, 30, 100, 300, 1000, 3000, 8000]
events: 300000
