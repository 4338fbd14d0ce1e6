# gridfold bbn grids/bbn/own-physics.yaml --show budget
description: A kination phase, a changed rate, and observations of your own
components:
  # T is in GeV and the density in GeV^4; a is 1 at the start.
  - type: formula
    name: kination
    parameters: { strength: 0.2 }
    density: strength * (2.33e-3)^4 / a^6
rates:
  - reaction: Be7(d,pa)He4
    rate: 10 * 1.07e12 * T9^(-2/3) * exp(-12.428 / T9^(1/3))
    source: Caughlan and Fowler 1988, times ten
    errorFactor: 2
rateScale:
  d(p,g)He3: 0.95
observations:
  Yp: { value: 0.245, error: 0.004 }
  D/H: { value: 2.53e-5, error: 0.04e-5 }
