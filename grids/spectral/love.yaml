description: Love's equation for the field of a circular plate condenser
equation: u(x) - int(t, -1, 1, d*u(t)/(d^2 + (x-t)^2))/pi = 1
domain: [-1, 1]
parameters:
  d: 1 # the distance of the plates, over their radius
