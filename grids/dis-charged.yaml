# yaml-language-server: $schema=../schemas/json/fill-card.json
# Charged-current scattering of positrons at HERA, at NLO QCD, differential in Q2 and x.
process: dis
lepton: positron
exchange: charged
energy: 318
q2Min: 300
cuts: y < 0.9
observables:
  q2-x:
    bins:
      Q2: [300, 1000, 3000]
      x: [0.02, 0.05, 0.15, 0.4]
    differential: true
events: 300000
