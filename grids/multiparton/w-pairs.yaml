# The distribution of two unpolarised partons in a proton, at the mass of the W: docs/double-partons.md explains it.
kind: dpd
order: NLO
mu0: sqrt(2)
alphas: { value: 0.35, mu: sqrt(2) }
masses: { c: sqrt(2), b: 4.5 }

# The Les Houches toy densities, at mu0. The name of a PDF set would serve too.
pdf:
  g: 1.7 x^-0.1 (1-x)^5
  u_v: 5.1072 x^0.8 (1-x)^3
  d_v: 3.06432 x^0.8 (1-x)^4
  dbar: 0.1939875 x^-0.1 (1-x)^6
  ubar: (1-x) dbar
  s: 0.2 (ubar + dbar)
  sbar: s

input:
  - { form: product, power: 2, width: { gg: 4.66, qg: 5.86, qq: 7.06 } }
  - { form: splitting, width: { gg: 4.66, qg: 5.86, qq: 7.06 } }

mu: 80.4
