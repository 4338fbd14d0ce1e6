import { InputError, invalidArgument } from '../../errors.js';
import { brief, quote, refuseUnknownKeys } from '../../wording.js';
import type { ModelPoint } from '../model/point.js';
import { PICOBARN } from '../units.js';
import { Amplitude, type Binding, type SpinAmplitude } from './amplitude.js';
import { addAngles } from './angles.js';
import { parseProcess } from './process.js';
import { isNoisy, lostInRounding } from './rounding.js';
import type { Gauge } from './trace.js';
import { widthsAt } from './widths.js';

export interface AmplitudeOptions {
  /** `feynman`, the default, follows the model file; `unitary` drops the Goldstone bosons. */
  readonly gauge?: Gauge;
  /** Q of the running masses and of the strong coupling, in GeV. Default √s. */
  readonly scale?: number;
  /** Whether automatic widths include virtual W and Z. Default true. */
  readonly offShell?: boolean;
}

export interface CrossSectionOptions extends AmplitudeOptions {
  /** The range of cos θ between the first incoming and the first outgoing particle. Default [-1, 1]. */
  readonly cosTheta?: readonly [number, number];
}

export interface Decays {
  readonly particle: string;
  /** GeV: the sum of the computed channels. */
  readonly width: number;
  /** The largest first. */
  readonly channels: readonly {
    readonly products: readonly string[];
    readonly width: number;
    readonly branching: number;
  }[];
}

const KEYS = ['gauge', 'scale', 'offShell'];
const TOLERANCE = 1e-9;

function collision(
  point: ModelPoint,
  text: string,
  sqrtS: number,
  options: AmplitudeOptions,
  extra: Partial<Binding> = {},
): Amplitude {
  const { gauge = 'feynman', scale = sqrtS, offShell } = options;
  const process = parseProcess(point.model, text);
  if (process.incoming.length !== 2)
    throw invalidArgument(`${process.name} is a decay; a collision has two incoming particles.`);
  if (gauge !== 'feynman' && gauge !== 'unitary')
    throw invalidArgument(`The gauge is "feynman" or "unitary", not ${quote(gauge)}.`);
  if (!(sqrtS > 0 && sqrtS < Infinity && scale > 0))
    throw invalidArgument(`√s and the scale must be positive, not ${sqrtS} and ${scale}.`);
  const amplitude = new Amplitude(
    process,
    point.atScale(scale),
    { width: widthsAt(point, offShell).inPropagator, gauge, ...extra },
    point,
  );
  const least = amplitude.masses[0] + amplitude.masses[1];
  if (sqrtS >= least && extra.output === undefined && isNoisy(amplitude, sqrtS)) throw lostInRounding(amplitude, sqrtS);
  if (sqrtS >= least) return amplitude;
  throw new InputError(
    'OUT_OF_RANGE',
    `√s = ${sqrtS} GeV is below the ${brief(least, 7)} GeV of the incoming particles of ${process.name}.`,
  );
}

function requireOpen(amplitude: Amplitude, sqrtS: number, cosTheta: number): Amplitude {
  if (!(Math.abs(cosTheta) <= 1)) throw invalidArgument(`cos θ lies from -1 to 1, not at ${cosTheta}.`);
  const least = amplitude.masses[2] + amplitude.masses[3];
  if (sqrtS >= least) return amplitude;
  throw new InputError('OUT_OF_RANGE', `${amplitude.process.name} is closed below √s = ${brief(least, 7)} GeV.`);
}

/** |M|² of a 2 → 2 process, averaged over incoming spins and colours, summed over outgoing ones, halved if they are identical. */
export function squaredAmplitude(
  point: ModelPoint,
  process: string,
  sqrtS: number,
  cosTheta: number,
  options: AmplitudeOptions = {},
): number {
  refuseUnknownKeys(options, new Set(KEYS), 'squaredAmplitude');
  return requireOpen(collision(point, process, sqrtS, options), sqrtS, cosTheta).squared(sqrtS, cosTheta);
}

/**
 * M for each spin state and each orthonormal colour structure. A fermion's states are helicity + and -; a vector's are
 * polarised in the scattering plane, across it, and along the motion. The common sign is a convention.
 */
export function spinAmplitudes(
  point: ModelPoint,
  process: string,
  sqrtS: number,
  cosTheta: number,
  options: AmplitudeOptions = {},
): SpinAmplitude[] {
  refuseUnknownKeys(options, new Set(KEYS), 'spinAmplitudes');
  return requireOpen(collision(point, process, sqrtS, options, { output: 'amplitudes' }), sqrtS, cosTheta).bySpin(
    sqrtS,
    cosTheta,
  );
}

/** The cross section of a 2 → 2 process in pb, with all legs on shell. It is 0 below the outgoing threshold. */
export function crossSection(
  point: ModelPoint,
  process: string,
  sqrtS: number,
  options: CrossSectionOptions = {},
): number {
  refuseUnknownKeys(options, new Set([...KEYS, 'cosTheta']), 'crossSection');
  const [low, high] = options.cosTheta ?? [-1, 1];
  if (!(low >= -1 && low < high && high <= 1))
    throw invalidArgument(`cos θ needs a rising range within -1 to 1, not ${low} to ${high}.`);
  const amplitude = collision(point, process, sqrtS, options);
  const sum = new Float64Array(1);
  amplitude.begin(sum);
  amplitude.place(sqrtS);
  if (amplitude.k === 0) return 0;
  if (amplitude.p === 0)
    throw new InputError(
      'OUT_OF_RANGE',
      `The cross section of ${amplitude.process.name} is infinite at rest. Raise √s.`,
    );
  addAngles(amplitude, TOLERANCE, amplitude.k / amplitude.p, 0, (1 - high) / 2, (1 + low) / 2);
  amplitude.flush();
  return (PICOBARN * sum[0]) / (32 * Math.PI * sqrtS * sqrtS);
}

/** The computed width and branching ratios of a particle. */
export function decays(
  point: ModelPoint,
  particle: string | number,
  options: Pick<AmplitudeOptions, 'offShell'> = {},
): Decays {
  refuseUnknownKeys(options, new Set(['offShell']), 'decays');
  const field = point.model.particle(particle);
  const partials = widthsAt(point, options.offShell)
    .partials(field)
    .toSorted((a, b) => b.width - a.width);
  const width = partials.reduce((sum, partial) => sum + partial.width, 0);
  const channels = partials.map((partial) => ({
    products: partial.process.outgoing.map(({ name }) => name),
    width: partial.width,
    branching: partial.width / width,
  }));
  return { particle: field.name, width, channels };
}
