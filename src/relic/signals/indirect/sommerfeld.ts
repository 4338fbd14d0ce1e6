import { InputError } from '../../../errors.js';
import { solveOde } from '../../../numerics/ode.js';
import type { CrossSectionHook } from '../../abundance/thermal.js';
import { remembered } from '../../memo.js';
import { demand, knownKeys, notNegative } from '../settings.js';

/** The most radians that the wave is followed through. */
const MOST_PHASE = 2e4;
/** The size of the first term that the WKB amplitude leaves out. */
const ADIABATIC = 1e-6;

function check(a: number, b: number): void {
  demand(Number.isFinite(a), ['a'], a, 'a number: α over the relative velocity');
  notNegative(b, 'b');
}

const coulomb = (a: number): number => (a === 0 ? 1 : (-2 * Math.PI * a) / Math.expm1(-2 * Math.PI * a));

/**
 * The s-wave Sommerfeld factor of a Yukawa potential, with a = α/v and b = M/(μ v) for the relative velocity v, the
 * mediator's mass M and the reduced mass μ. A negative a repels. It solves u'' + (1 + 2a exp(-b x)/x) u = 0.
 */
export function sommerfeldYukawa(a: number, b: number): number {
  check(a, b);
  // The screening shifts the energy by 2ab.
  if (b * (1 + Math.abs(a)) < 1e-9) return coulomb(a);
  const potential = (x: number): number => (2 * a * Math.exp(-b * x)) / x;
  let x = 1e-6 / (1 + Math.abs(a) + b);
  let wave: Float64Array = Float64Array.of(x * (1 - a * x), 1 - 2 * a * x);
  for (let phase = 0; phase < MOST_PHASE; ) {
    const step = Math.min(x, 50 / Math.sqrt(1 + Math.abs(potential(x))));
    phase += step * Math.sqrt(1 + Math.abs(potential(x)));
    const derivative = (at: number, y: Float64Array, slope: Float64Array): void => {
      slope[0] = y[1];
      slope[1] = -(1 + potential(at)) * y[0];
    };
    wave = solveOde(derivative, wave, x, x + step, { relative: 1e-10, absolute: 1e-12 * Math.abs(wave[0]) });
    x += step;
    if (Math.abs(wave[0]) > 1e150) return 0;
    const [v, fall] = [potential(x), b + 1 / x];
    // From here on the amplitude follows the potential adiabatically, unless its end is sharp enough to reflect the wave.
    const isSlow = b < 0.1 && v > -0.5 && Math.abs(v) * fall * fall < ADIABATIC * (1 + v) ** 2;
    const isOver = Math.abs(v) * (1 + x * x) < 1e-10 * Math.min(1, b * b);
    if (!isSlow && !isOver) continue;
    const k = Math.sqrt(1 + v);
    return 1 / (k * wave[0] ** 2 + (wave[1] - (isSlow ? (v * fall * wave[0]) / (4 * k * k) : 0)) ** 2 / k);
  }
  throw new InputError(
    'OUT_OF_RANGE',
    `The wave has too many nodes at a = ${a} and b = ${b}. Use the Hulthén potential.`,
  );
}

/** The same for the Hulthén potential with the screening mass π² M/6, in closed form. Cassel, arXiv:0903.5307. */
export function sommerfeldHulthen(a: number, b: number): number {
  check(a, b);
  if (b === 0) return coulomb(a);
  const screening = (Math.PI ** 2 * b) / 6;
  const x = (2 * Math.PI) / screening;
  const depth = 2 * a * screening - 1;
  // 2πa sinh x / (cosh x - cos(x √depth)), in forms that neither overflow nor cancel.
  if (depth >= 0)
    return (
      (-2 * Math.PI * a * Math.expm1(-2 * x)) /
      (Math.expm1(-x) ** 2 + 4 * Math.exp(-x) * Math.sin((x * Math.sqrt(depth)) / 2) ** 2)
    );
  const sum = 1 + Math.sqrt(-depth);
  return ((sum / 2) * coulomb((2 * a) / sum) * Math.expm1(-2 * x)) / Math.expm1(-x * sum);
}

/** A force between the dark particles. */
export interface SommerfeldForce {
  /** The potential is -α exp(-M r)/r. */
  readonly alpha: number;
  /** M in GeV. */
  readonly mediatorMass: number;
  /** Default `yukawa`. */
  readonly potential?: 'yukawa' | 'hulthen';
}

const MOST_KEPT = 1e4;

/** For the option `crossSection`: multiplies every cross section by the s-wave factor of this force. */
export function sommerfeldHook(force: SommerfeldForce): CrossSectionHook {
  knownKeys(force, ['alpha', 'mediatorMass', 'potential'], ['sommerfeld']);
  const { alpha, mediatorMass, potential = 'yukawa' } = force;
  demand(Math.abs(alpha) <= 4 * Math.PI, ['sommerfeld', 'alpha'], alpha, 'a number within ±4π');
  notNegative(mediatorMass, 'sommerfeld', 'mediatorMass');
  demand(
    potential === 'yukawa' || potential === 'hulthen',
    ['sommerfeld', 'potential'],
    potential,
    'yukawa or hulthen',
  );
  const factor = potential === 'yukawa' ? sommerfeldYukawa : sommerfeldHulthen;
  // The channels of a pair come with the same momenta.
  const known = new Map<string, number>();
  return ({ masses, momentum }, picobarn) => {
    if (known.size > MOST_KEPT) known.clear();
    const velocity = masses.reduce((sum, mass) => sum + momentum / Math.hypot(mass, momentum), 0);
    return (
      picobarn * remembered(known, `${velocity} ${momentum}`, () => factor(alpha / velocity, mediatorMass / momentum))
    );
  };
}
