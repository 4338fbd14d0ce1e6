# A spline of the proton's F2 at NNLO, on nodes that a tolerance chooses.
#   gridfold spline make grids/dis/f2-spline.yaml -o f2.arrow
#   gridfold spline integral f2.arrow --x 0.001,0.1 --q2 10,1000 --energy 318
kind: spline
description: F2 of the Les Houches input
structure: { observable: F2 }
pdf: ../evolution/les-houches.yaml
x: { min: 1e-5, max: 1 }
q2: { min: 3, max: 3e4 }
tolerance: 1e-3
