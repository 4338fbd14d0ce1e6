# LO evolution from 1 GeV to 1 TeV, which every method serves.
#   gridfold evolve grids/evolution/monte-carlo.yaml
#   gridfold evolve grids/evolution/monte-carlo.yaml --compare --plot methods.svg
#   gridfold evolve grids/evolution/monte-carlo.yaml --generate
#   gridfold evolve grids/evolution/monte-carlo.yaml --generate -o events.arrow
kind: evolution
method: constrained-mc
order: LO
nf: 3
mu0: 1
lambda: 0.245748338
transitions: 4
events: 10000
input: les-houches
print:
  mu: 1000
  x: [0.001, 0.01, 0.1, 0.5]
generate:
  mu: 1000
  parton: gluon
  edges: [0.001, 0.01, 0.1, 0.6]
  hard: x
  events: 20000
