# The test model of Rodini, Rossi and Vladimirov (2024), eq. 80, with two chiral-odd functions beside it.
# With kind: twist3-kernels or twist3-operator, gridfold fill stores those in place of the distribution.
kind: twist3
mu0: 1
mu: 100
alphas: 4 pi / (11 (log(mu2) + 3))
masses: { c: 1.27, b: 4.18 }
input:
  definitions:
    h: (1-x1^2) (1-x2^2) (1-x3^2)
    t: (2 - cos(3 pi h)) h
    dt: 2 sin(pi x2) (1 - cos(h)) / r
  T_u: cos(4 x2) h
  DT_u: h (sin(pi x2) + 4 (x1^2 - x3^2))
  T_d: t
  DT_d: dt
  T_s: -0.3 t
  DT_s: -0.3 dt
  T3F+: h r sin(x1 - x3)
  T3F-: h r cos(x1 - x3)
  E_u: h
  H_u: h sin(pi x2)
