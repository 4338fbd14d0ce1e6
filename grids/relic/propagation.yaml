# yaml-language-server: $schema=../../schemas/json/propagation-card.json
# Positrons and antiprotons at the Earth, for any spectrum at production.
kind: propagation
energies: { from: 1, to: 100, count: 9, log: true } # GeV
halo: { profile: nfw, radius: 20 }
propagation: { wind: 12, modulation: 0.5 }
