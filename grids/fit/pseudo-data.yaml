# A small fit that needs no download.
#   gridfold fit grids/fit/pseudo-data.yaml
#   gridfold compare grids/fit/pseudo-data.yaml --pdf gridfold-hera --points
kind: fit
name: pseudo
data:
  - file: pseudo-data.csv
    errors: { sys: uncorrelated, luminosity: multiplicative }
    dis: { observable: reduced, exchange: neutral, lepton: positron, energy: 318 }
cuts: Q2 >= 3.5
theory:
  order: NLO
  mu0: 1.4
  alphas: { value: 0.118, mu: 91.1876 }
  masses: { c: 1.43, b: 4.5 }
input:
  g: Ag x^Bg (1-x)^Cg
  u_v: Au x^Bu (1-x)^Cu
  d_v: Ad x^Bu (1-x)^(Cu + 1)
  ubar: As x^Bs (1-x)^7
  dbar: ubar
  s_p: 4/3 * ubar
parameters:
  Bg: 0.2
  Cg: { value: 7, fixed: true }
  Bu: { value: 0.8, min: 0.2 }
  Cu: 3
  As: 0.1
  Bs: -0.2
sumRules: { u_v: Au, d_v: Ad, momentum: Ag }
