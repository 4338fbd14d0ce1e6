# The NNLO benchmark of Les Houches by CANDIA's series.
#   gridfold evolve grids/evolution/candia.yaml --combinations
#   gridfold fill grids/evolution/candia.yaml -o series.arrow
kind: evolution
method: candia
order: NNLO
mu0: sqrt(2)
alphas: { value: 0.35, mu: sqrt(2) }
masses: { c: sqrt(2), b: 4.5, t: 175 }
nonSinglet: exact
kappa: 7
input: les-houches
