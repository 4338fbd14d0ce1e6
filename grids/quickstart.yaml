# A small NLO grid that fills in a second or two: `npm start` runs it.
process: drell-yan
boson: gamma-z
energy: 13000
bins:
  mass: [66, 116]
  rapidity: [0, 0.8, 1.6, 2.4, 3.2]
axes:
  x: { nodes: 20, order: 5 }
  scale: { nodes: 4 }
events: 20000
warmUp: 5000
