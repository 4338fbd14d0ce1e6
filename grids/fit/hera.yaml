# The fit that made the built-in set: zero-mass NLO, to the combined inclusive cross sections of H1 and ZEUS
# (Eur. Phys. J. C75 (2015) 580). The files are those of xFitter's datafiles/hera/h1zeusCombined/inclusiveDis/1506.06042.
#   gridfold fit grids/fit/hera.yaml --folder <where they are> -o hera-fit
kind: fit
name: gridfold-hera
description: Zero-mass NLO fit to the inclusive HERA data of H1 and ZEUS
data:
  - HERA1+2_NCep_920-thexp.dat
  - HERA1+2_NCep_820-thexp.dat
  - HERA1+2_NCep_575-thexp.dat
  - HERA1+2_NCep_460-thexp.dat
  - HERA1+2_NCem-thexp.dat
  - HERA1+2_CCep-thexp.dat
  - HERA1+2_CCem-thexp.dat
cuts: Q2 >= 3.5
chi2: hera
theory:
  order: NLO
  mu0: sqrt(1.9)
  alphas: { value: 0.118, mu: 91.1876 }
  masses: { c: 1.43, b: 4.5 }
preset: HERAPDF2.0
errors: { method: symmhessian }
