# NLO helicity densities as Laguerre series, with the coupling in closed form.
#   gridfold evolve grids/evolution/laguerre.yaml
#   gridfold fill grids/evolution/laguerre.yaml -o laguerre.arrow
kind: evolution
method: laguerre
order: NLO
type: helicity
nf: 4
mu0: 2
lambda: 0.2
degree: 120
input: gehrmann-stirling-a
print:
  mu: sqrt(200)
  x: [0.001, 0.01, 0.1, 0.3, 0.5]
