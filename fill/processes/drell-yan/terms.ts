import { CF, TR } from '../../../src/qcd/colour.js';

/** Places in the orders of the grid. */
export const [LO, NLO, LOG_XI_F] = [0, 1, 2];
/** Places among the three channels of a quark pair: the gluon comes from neither beam, from beam 2, from beam 1. */
const [QQBAR, QG, GQ] = [0, 1, 2];

/** Takes a term in units of the Born cross section. */
export type AddTerm = (order: number, channel: number, x1: number, x2: number, weight: number) => void;

/**
 * The O(αs) terms of Drell-Yan at fixed mass and rapidity, in the MSbar scheme: the distribution of Anastasiou,
 * Dixon, Melnikov and Petriello (hep-ph/0306192), with each subtraction as a term at its own x1 and x2.
 *
 * `a` and `b` are the Born momentum fractions, `l` is ln(M²/μF²), and `u` and `w` are uniform on (0, 1).
 * Every term is linear in l, and a variation takes ln ξF² from l: that gives the order LOG_XI_F.
 */
export function addCorrections(a: number, b: number, l: number, u: number, w: number, add: AddTerm): void {
  // z = M²/(x1 x2 s) and the angle variable v. Their distances from 1 are computed directly, as they may be tiny.
  const logTau = Math.log(a * b);
  const logZ = u * u * logTau;
  const z = Math.exp(logZ);
  const zb = -Math.expm1(logZ);
  const v = w * w * (3 - 2 * w);
  const vb = (1 - w) * (1 - w) * (1 + 2 * w);
  // dz/z dv, and the 1/π that goes with αs.
  const measure = (-2 * u * logTau * 6 * w * (1 - w)) / Math.PI;
  const logZb = Math.log(zb);
  const collinearLog = l + 2 * logZb - logZ;
  const quarkSplitting = (CF * (1 + z * z)) / zb;
  const gluonSplitting = TR * (z * z + zb * zb);
  const quarkRemnant = (quarkSplitting * collinearLog + CF * zb) / 2;
  const gluonRemnant = (gluonSplitting * collinearLog + 2 * TR * z * zb) / 2;

  const collinear = (gluonChannel: number, x1: number, x2: number, angle: number): void => {
    add(NLO, QQBAR, x1, x2, measure * (quarkRemnant - quarkSplitting / (2 * angle)));
    add(NLO, gluonChannel, x1, x2, measure * (gluonRemnant - gluonSplitting / (2 * angle)));
    add(LOG_XI_F, QQBAR, x1, x2, (-measure * quarkSplitting) / 2);
    add(LOG_XI_F, gluonChannel, x1, x2, (-measure * gluonSplitting) / 2);
  };
  const compton = (angle: number): number => (TR / 2) * ((z * z + zb * zb) / angle + 2 * z * zb + zb * zb * angle);

  collinear(QG, a, b / z, v);

  const endpoint = Math.log1p(-a * b);
  const virtual = CF * (Math.PI ** 2 / 3 - 4 + 1.5 * l + 2 * endpoint * (l + endpoint));
  const soft = (-2 * CF * z * measure) / zb;
  add(NLO, QQBAR, a, b, virtual / Math.PI + soft * (l + 2 * logZb));
  add(LOG_XI_F, QQBAR, a, b, -(CF * (1.5 + 2 * endpoint)) / Math.PI - soft);

  collinear(GQ, a / z, b, vb);

  const r = Math.sqrt((z + zb * v) / (z * (z + zb * vb)));
  const x1 = a * r;
  const x2 = b / (z * r);
  add(NLO, QQBAR, x1, x2, measure * (quarkSplitting / (2 * v * vb) - CF * zb));
  add(NLO, QG, x1, x2, measure * compton(v));
  add(NLO, GQ, x1, x2, measure * compton(vb));
}
