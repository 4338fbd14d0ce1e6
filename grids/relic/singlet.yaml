# The scalar singlet just below the Higgs resonance, for any portal coupling:
#   gridfold fill grids/relic/singlet.yaml -o singlet.parquet
#   gridfold relic singlet.parquet --solve laSH
kind: relic-channels
model: singlet
set: { Mdm: 58, laSH: 0.001 }
couplings: [laSH]
