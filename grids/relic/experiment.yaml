# yaml-language-server: $schema=../../schemas/json/experiment-card.json
# A made-up xenon detector, for gridfold signals --experiment.
target: Xe
exposure: 1000 * 365.25 # kg day
energies: [5, 40] # keV
efficiency: 0.45 / (1 + exp(7 - E)) # a number, a formula in E, rows [E, value], or { file: path }
observed: 2
background: 1.2
statistic: feldman-cousins
