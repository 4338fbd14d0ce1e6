"""The rapidity of a Higgs boson from gluon fusion at leading order, as weights for gridfold fill."""

import math
import random

ENERGY, MASS, EVENTS, Y_MAX = 13000.0, 125.0, 20000, 3.2
FERMI, GEV2_TO_PB = 1.1663787e-5, 389379372.1

random.seed(1)
ratio = MASS / ENERGY
print("observable,order,channel,x1,x2,scale,weight,event")
for event in range(1, EVENTS + 1):
    y = Y_MAX * random.random()
    # All but alpha_s^2 and the two gluon densities. An NLO event would print a row for each of its terms.
    weight = Y_MAX * GEV2_TO_PB * FERMI * ratio**2 / (288 * math.sqrt(2) * math.pi)
    print(y, 0, 0, ratio * math.exp(y), ratio * math.exp(-y), MASS, weight, event, sep=",")
