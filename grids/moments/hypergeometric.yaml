description: I1 is 2F1(a, b; c; x)/eps^2, and I3 an integral over it
parameters:
  a: 1 + eps
  b: 1 + 2*eps
  c: 2 - eps
equations:
  - I1' = I2/x
  - I2' = (a*b*I1 + (a + b - (c-1)/x)*I2)/(1-x)
  - I3' = (I1 + eps*I3)/(1-x) + 1/(eps*(1+x))
initial:
  - I1(0) = 1/eps^2
  - I3(0) = 0
moments: 200
order: 0
