kind: laplace
description: t exp(-t) from its transform with 0.1% noise
data: decay.csv
at: [0.1, 0.3, 1, 3, 10]
exact: t*exp(-t)
