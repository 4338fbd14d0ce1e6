# A Dirac fermion and a Z', for any two couplings. The width of the Z' follows them.
#   gridfold fill grids/relic/zprime.yaml -o zprime.parquet
#   gridfold relic-scan zprime.parquet --over gBL=1e-4:1:40:log --over gDM=1e-3:3:40:log -o scan.arrow --plot scan.svg
kind: relic-channels
model: zprime
set: { Mdm: 450, MZp: 1000 }
couplings: [gBL, gDM]
