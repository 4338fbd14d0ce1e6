description: Logistic growth with a delay
equation: u'(x) = r*u(x)*(1 - u(x-1))
domain: [0, 12]
history: 0.5
parameters:
  r: 1.5
