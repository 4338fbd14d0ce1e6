# F2 of massive charm at order alpha_s, with three light flavours and muR^2 = muF^2 = Q^2 + 4 m^2.
#   gridfold dis grids/dis/charm.yaml
kind: dis
observable: F2
order: NLO
nf: 3
heavy: { c: 1.5, only: true, muF2: { b: 9 } }
pdf: toy
points:
  - [1e-4, 10]
  - [1e-3, 10]
  - [1e-2, 100]
