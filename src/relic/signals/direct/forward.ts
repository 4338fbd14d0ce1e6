import { Amplitude } from '../../amplitudes/amplitude.js';
import type { Diagram } from '../../amplitudes/diagrams.js';
import { type Process, processOf } from '../../amplitudes/process.js';
import { remembered } from '../../memo.js';
import type { Field } from '../../model/fields.js';
import type { ModelPoint } from '../../model/point.js';

/** The forward amplitude at rest over 8 m_χ m_q, in GeV⁻²: its mean over the spins, and its spin-spin part. */
export interface Forward {
  /** The particle in the t channel, or undefined for all other diagrams. */
  readonly mediator: Field | undefined;
  /** For a massless mediator, these are the residues of 1/q². */
  readonly scalar: number;
  readonly spin: number;
}

/** Over the dark mass: the momentum of a massless quark, which cannot be at rest. */
const SOFT = 1e-6;
/** Over the sum of the sizes of all spin amplitudes: a part below this is rounding. */
const NOISE = 1e-13;

const mediatorOf = ({ channel, exchanged }: Diagram): Field | undefined =>
  channel === 1 && exchanged?.role !== 'auxiliary' ? exchanged?.owner : undefined;

export const elastic = (point: ModelPoint, dark: Field, quark: Field): Process =>
  processOf(point.model, [dark, quark], [dark, quark]);

export const isAlive = (point: ModelPoint, { vertices }: Diagram): boolean =>
  vertices.every(({ terms }) => terms.some(({ slot }) => point.real(slot) !== 0));

/** Whether the dark particle and the quark meet in a vertex with a coloured partner. */
export const hasPartner = ({ channel }: Diagram): boolean => channel === 0 || channel === 2;

function project(amplitude: Amplitude, mediator: Field | undefined, mediatorMass: number): Forward {
  const [dark, quark] = amplitude.process.incoming;
  const [darkMass, quarkMass] = amplitude.masses;
  const energy = quarkMass > 0 ? darkMass + quarkMass : darkMass * (1 + SOFT);
  let [scalar, spin, size] = [0, 0, 0];
  for (const { spins, values } of amplitude.bySpin(energy, 1, mediatorMass === 0 ? -1 : 0)) {
    const [before, quarkBefore, after, quarkAfter] = spins;
    const { re, im } = values[0];
    size += Math.abs(re) + Math.abs(im);
    if (quarkBefore !== quarkAfter) continue;
    if (before === after) scalar += re;
    // The trace with J_z σ_z. The quark moves against the z axis, and a vector's states are x, y and z.
    const sigma = quark.spin2 === 1 ? 2 * quarkBefore - 1 : 0;
    if (dark.spin2 === 1 && before === after) spin += (0.5 - before) * sigma * re;
    if (dark.spin2 === 2 && before + after === 1) spin += (after - before) * sigma * im;
  }
  const states = (dark.spin2 + 1) * (quark.spin2 + 1);
  const norm = states * 8 * darkMass * (quarkMass || amplitude.p);
  // With M = c J·σ, the trace is c states J(J + 1)/3, and 3 A² = c² J(J + 1).
  const spinNorm = Math.sqrt((dark.spin2 * (dark.spin2 + 2)) / 12) || 1;
  const clean = (value: number): number => (Math.abs(value) > NOISE * size ? value / norm : 0);
  return { mediator, scalar: clean(scalar), spin: clean(spin) / spinNorm };
}

/**
 * χ q → χ q by mediator, with the couplings of `scaled`. Without `partners`, the diagrams with a coloured partner are
 * left out. Bélanger, Boudjema, Pukhov and Semenov, arXiv:0803.2360.
 */
export function forwardAmplitudes(
  point: ModelPoint,
  scaled: ModelPoint,
  process: Process,
  partners: boolean,
): Forward[] {
  const groups = new Map<Field | undefined, number[]>();
  for (const [k, diagram] of process.diagrams.entries())
    if (isAlive(scaled, diagram) && (partners || !hasPartner(diagram)))
      remembered(groups, mediatorOf(diagram), () => []).push(k);
  return Array.from(groups, ([mediator, only]) => {
    const amplitude = new Amplitude(process, scaled, { width: () => 0, output: 'elastic', only }, point);
    return project(amplitude, mediator, mediator ? scaled.mass(mediator) : Infinity);
  });
}
