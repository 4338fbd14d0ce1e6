description: A polytrope of index n, up to its surface
equation: u'' + 2/x*u' + u^n = 0
domain: [0, inf]
conditions:
  - u(0) = 1
  - u'(0) = 0
parameters:
  n: 1.5
until: zero
