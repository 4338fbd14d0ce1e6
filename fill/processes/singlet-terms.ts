import { CA, CF, TR } from '../../src/qcd/colour.js';

/** Places in the orders of the grid. */
export const [LO, NLO, LOG_XI_F] = [0, 1, 2];
/** Places among the channels: the Born partons, those with another flavour in beam 2 or in beam 1, and in both. */
const [BORN, SECOND_CHANGES, FIRST_CHANGES, BOTH_CHANGE] = [0, 1, 2, 3];

/** Takes a term in units of the Born cross section. `recoil` is pT²/M², which only a real emission has; these come last. */
export type AddTerm = (order: number, channel: number, x1: number, x2: number, weight: number, recoil?: number) => void;

type OfZ = (z: number, zb: number) => number;
type OfAngle = (z: number, zb: number, v: number, vb: number) => number;

/** An emission: its splitting function, the O(ε) part of that, and its matrix element. zb is 1 - z, and vb is 1 - v. */
interface Emission {
  readonly splitting: OfZ;
  readonly remainder: OfZ;
  readonly real: OfAngle;
}

/** How two partons make a colourless state at O(αs), in powers of αs/π. */
export interface Fusion {
  readonly colour: number;
  /** The virtual term is virtual + virtualLog ln(M²/μF²). */
  readonly virtual: number;
  readonly virtualLog: number;
  readonly same: Emission;
  readonly changed: Emission;
  readonly bothChanged?: OfAngle;
}

/** Drell-Yan. Anastasiou, Dixon, Melnikov and Petriello (hep-ph/0306192). */
export const QUARK_FUSION: Fusion = {
  colour: CF,
  virtual: CF * (Math.PI ** 2 / 3 - 4),
  virtualLog: 1.5 * CF,
  same: {
    splitting: (z, zb) => (CF * (1 + z * z)) / zb,
    remainder: (_, zb) => CF * zb,
    real: (z, zb, v, vb) => (CF * (1 + z * z)) / (2 * zb * v * vb) - CF * zb,
  },
  changed: {
    splitting: (z, zb) => TR * (z * z + zb * zb),
    remainder: (z, zb) => 2 * TR * z * zb,
    real: (z, zb, v) => (TR / 2) * ((z * z + zb * zb) / v + 2 * z * zb + zb * zb * v),
  },
};

const fourth = (value: number): number => value * value * (value * value);

/** A Higgs boson by a heavy top loop, at μR = μF. Dawson, Nucl. Phys. B359 (1991) 283; hep-ph/0211141. */
export const GLUON_FUSION: Fusion = {
  colour: CA,
  virtual: Math.PI ** 2 + 11 / 2,
  virtualLog: 0,
  same: {
    splitting: (z, zb) => (CA * (1 + fourth(z) + fourth(zb))) / (z * zb),
    remainder: () => 0,
    real: (z, zb, v, vb) => (CA * (1 + fourth(z) + fourth(zb) * (fourth(v) + fourth(vb)))) / (2 * z * zb * v * vb),
  },
  changed: {
    splitting: (z, zb) => (CF * (1 + zb * zb)) / z,
    remainder: (z) => CF * z,
    real: (z, zb, v, vb) => (CF * (1 + zb * zb * vb * vb)) / (2 * z * v),
  },
  bothChanged: (z, zb, v, vb) => (16 * zb * zb * zb * (v * v + vb * vb)) / (9 * z),
};

/**
 * The O(αs) terms at fixed mass and rapidity, in the MSbar scheme, with each subtraction as a term at its own x1 and x2.
 *
 * `a` and `b` are the Born momentum fractions, `l` is ln(M²/μF²), and `u` and `w` are uniform on (0, 1).
 * Every term is linear in l, and a variation takes ln ξF² from l: that gives the order LOG_XI_F.
 */
export function addCorrections(
  fusion: Fusion,
  a: number,
  b: number,
  l: number,
  u: number,
  w: number,
  add: AddTerm,
): void {
  const { colour, same, changed } = fusion;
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
  const sameSplitting = same.splitting(z, zb);
  const changedSplitting = changed.splitting(z, zb);
  const sameRemnant = (sameSplitting * collinearLog + same.remainder(z, zb)) / 2;
  const changedRemnant = (changedSplitting * collinearLog + changed.remainder(z, zb)) / 2;

  const collinear = (channel: number, x1: number, x2: number, angle: number): void => {
    add(NLO, BORN, x1, x2, measure * (sameRemnant - sameSplitting / (2 * angle)));
    add(NLO, channel, x1, x2, measure * (changedRemnant - changedSplitting / (2 * angle)));
    add(LOG_XI_F, BORN, x1, x2, (-measure * sameSplitting) / 2);
    add(LOG_XI_F, channel, x1, x2, (-measure * changedSplitting) / 2);
  };

  collinear(SECOND_CHANGES, a, b / z, v);

  const endpoint = Math.log1p(-a * b);
  const virtual = fusion.virtual + fusion.virtualLog * l + 2 * colour * endpoint * (l + endpoint);
  const soft = (-2 * colour * z * measure) / zb;
  add(NLO, BORN, a, b, virtual / Math.PI + soft * (l + 2 * logZb));
  add(LOG_XI_F, BORN, a, b, -(fusion.virtualLog + 2 * colour * endpoint) / Math.PI - soft);

  collinear(FIRST_CHANGES, a / z, b, vb);

  const r = Math.sqrt((z + zb * v) / (z * (z + zb * vb)));
  const x1 = a * r;
  const x2 = b / (z * r);
  const recoil = (zb * zb * v * vb) / z;
  add(NLO, BORN, x1, x2, measure * same.real(z, zb, v, vb), recoil);
  add(NLO, SECOND_CHANGES, x1, x2, measure * changed.real(z, zb, v, vb), recoil);
  add(NLO, FIRST_CHANGES, x1, x2, measure * changed.real(z, zb, vb, v), recoil);
  if (fusion.bothChanged) add(NLO, BOTH_CHANGE, x1, x2, measure * fusion.bothChanged(z, zb, v, vb), recoil);
}
