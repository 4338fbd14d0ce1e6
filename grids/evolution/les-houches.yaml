# The NNLO benchmark of Les Houches (hep-ph/0204316, hep-ph/0511119), with a variable number of flavours.
#   gridfold evolve grids/evolution/les-houches.yaml --combinations
#   gridfold evolve grids/evolution/les-houches.yaml -o LesHouches
#   gridfold fill grids/evolution/les-houches.yaml -o operators.arrow
kind: evolution
description: Les Houches benchmark input at NNLO
order: NNLO
mu0: sqrt(2)
alphas: { value: 0.35, mu: sqrt(2) }
masses: { c: sqrt(2), b: 4.5, t: 175 }
xMin: 1e-7
tolerance: 1e-6
input:
  parameters: { strange: 0.2 }
  g: 1.7 x^-0.1 (1-x)^5
  u_v: 5.1072 x^0.8 (1-x)^3
  d_v: 3.06432 x^0.8 (1-x)^4
  dbar: 0.1939875 x^-0.1 (1-x)^6
  ubar: (1-x) * dbar
  s: strange * (ubar + dbar)
  sbar: s
print:
  mu: 100
