# The uncertainties of the example grid, of its shape and of a ratio of its bins.
#   gridfold scan grids/scan/study.yaml
#   gridfold plot grids/scan/study.yaml -o report.html
kind: scan
title: Z rapidity at 13 TeV
grids:
  z: ../quickstart.parquet
pdfs: [gridfold-hera]
observables:
  shape: { formula: normalised(z), label: sigma / total }
  forward: bin(z, 3) / bin(z, 0)
scales: 7
pdfErrors: { confidenceLevel: 90 }
byOrder: true
byChannel: true
covariance: true
