description: Abel's equation of the second kind
equation: u(x) = 1 - sqrt(x)*EK(1, 0, 1/2, x)
domain: [0, 4]
exact: exp(x)*erfc(sqrt(x))
