# yaml-language-server: $schema=../../schemas/json/weight-card.json
# python3 grids/events/generator.py | gridfold fill grids/events/weights.yaml -o higgs.parquet
kind: weights
beams: [proton, proton]
bins: [0, 0.8, 1.6, 2.4, 3.2]
orders: [{ alphas: 2 }]
channels:
  - [{ pids: [21, 21] }]
trials: 20000 # the weights are divided by this
lastEvent: 20000 # a stream that ends before it is refused
axes:
  x: { min: 1e-4, nodes: 40, order: 5 }
