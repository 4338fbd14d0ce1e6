# yaml-language-server: $schema=../../schemas/json/model-collider-card.json
# Muon pairs through the photon, the Z and a Z' of 1 TeV.
kind: model-collider
model: zprime
set: { MZp: 1000 }
final: m,M
energy: 13000
bins: { mass: [200, 500, 900, 1100, 3000] }
ptMin: 30
