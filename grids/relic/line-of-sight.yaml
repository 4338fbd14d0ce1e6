# yaml-language-server: $schema=../../schemas/json/line-of-sight-card.json
# J factors for any round halo. Angles are in degrees.
kind: line-of-sight
regions:
  - { cone: 10 }
  - { angle: 90 }
  - { longitude: [-20, 20], latitude: [2, 20] }
