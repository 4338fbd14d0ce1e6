/** A card that fills in a fraction of a second. */
export const CARD = `process: drell-yan
description: Z für Tests
boson: gamma-z
energy: 13000
bins:
  mass: [66, 116]
  rapidity: [0, 1, 2]
electroweak:
  alpha: 0.0078125
axes:
  x: { nodes: 24 }
events: 1000
warmUp: 1000
`;
