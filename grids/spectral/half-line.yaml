description: An integro-differential equation on the half-line, in mapped Legendre polynomials
equation: u'(x) - int(t, 0, inf, sqrt(x)*t*exp(-t)*u(t)) = exp(-x) - 7/4*sqrt(x)
domain: [0, inf]
conditions:
  - u(0) = 1
method: { basis: legendre, map: rational, scale: 8, degree: 24 }
exact: 2 - exp(-x)
