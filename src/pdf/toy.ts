import { oneLoopBeta, runCoupling } from '../qcd/coupling.js';
import { Z_MASS as MZ } from '../qcd/z-mass.js';
import { checkPoint, checkScale, type Pdf } from './pdf.js';

const NAME = 'toy';
const BETA = oneLoopBeta(5);

/** The powers of the last two x, since a caller goes through the flavours of one beam and then of the other. */
const recent = Float64Array.of(Number.NaN, 0, Number.NaN, 0);

function smallXPower(x: number): number {
  if (x === recent[0]) return recent[1];
  if (x === recent[2]) return recent[3];
  recent[2] = recent[0];
  recent[3] = recent[1];
  recent[0] = x;
  recent[1] = Math.exp(-0.1 * Math.log(x));
  return recent[1];
}

function xfxQ2(pid: number, x: number, q2: number): number {
  checkPoint(NAME, x, q2);
  const rest = 1 - x;
  const cube = rest * rest * rest;
  const power = smallXPower(x);
  const valence = x * power * power * cube;
  const antiDown = 0.1939875 * power * cube * cube;
  switch (pid) {
    case 0:
    case 21:
      return 1.7 * power * cube * rest * rest;
    case 1:
      return 3.06432 * valence * rest + antiDown;
    case 2:
      return 5.1072 * valence + rest * antiDown;
    case -1:
      return antiDown;
    case -2:
      return rest * antiDown;
    case 3:
    case -3:
      return 0.2 * (1 + rest) * antiDown;
    default:
      return 0;
  }
}

/**
 * A toy proton: the input of the Les Houches evolution benchmark, used unevolved at every scale, with a one-loop
 * coupling of 0.118 at the Z mass. It serves tests and first steps; its cross sections are not physical.
 */
export const toyPdf: Pdf = Object.freeze({
  name: NAME,
  xfxQ2,
  alphasQ2: (q2: number): number => {
    checkScale(NAME, q2);
    return runCoupling(BETA, 0.118, MZ * MZ, q2);
  },
});
