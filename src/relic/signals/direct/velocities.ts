import { InputError } from '../../../errors.js';
import { besselIScaled } from '../../../numerics/bessel.js';
import { ChebyshevGrid } from '../../../numerics/chebyshev.js';
import { integrate } from '../../../numerics/quadrature.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { brief } from '../../../wording.js';
import { LIGHT } from '../../units.js';
import { curveThrough, edgesWithin, overPanels, type Rows } from '../curve.js';
import { demand, knownKeys, positive, withDefaults } from '../settings.js';

/** Speeds are in km/s. */
export interface VelocitySettings {
  /** `maxwell`, the default; `shm++`; or f(v) in the frame of the Earth, as rows of v and f or as a function. */
  readonly distribution?: 'maxwell' | 'shm++' | Rows | ((v: number) => number);
  /** The Galaxy's rotation at the Sun. Default 220. */
  readonly rotation?: number;
  /** The speed of the Earth in the Galaxy. Default 232. */
  readonly earth?: number;
  /** Default 544. A function of your own ends at this plus `earth`. */
  readonly escape?: number;
  /** For `shm++`: the share η and the anisotropy β of the Gaia sausage. Default 0.2 and 0.9. */
  readonly sausage?: number;
  readonly anisotropy?: number;
}

const DEFAULTS = { rotation: 220, earth: 232, escape: 544, sausage: 0.2, anisotropy: 0.9 };
type Motion = typeof DEFAULTS;
type Distribution = (v: number) => number;

const CELLS = 1024;
const CHEBYSHEV_NODES = 40;
/** km/s. The formulas have a removable 0/0 for an Earth at rest. */
const LEAST_EARTH = 1e-6;

/** The speeds of the dark matter in the frame of the Earth. */
export class Velocities {
  /** The integral of the given distribution, by which it has been divided. */
  readonly norm: number;
  /** [cell][power]: the cubic of `meanInverse` in the distance below the cell's end. */
  private readonly cubics = new Float64Array(4 * CELLS);
  private readonly cellsPerSpeed: number;

  constructor(
    private readonly shape: Distribution,
    readonly fastest: number,
    /** A speed at which the distribution has a kink. */
    readonly kink: number,
    breaks: Iterable<number> = [],
  ) {
    const step = fastest / CELLS;
    const checked = (v: number): number => {
      const value = shape(v);
      if (value >= 0 && value < Infinity) return value;
      throw new InputError(
        'NOT_FINITE',
        `The velocity distribution is ${value} at ${brief(v)} km/s; it must be 0 or more.`,
      );
    };
    const ends = Array.from({ length: CELLS + 1 }, (_, k) => k * step);
    const parts = new Float64Array(CELLS);
    let norm = 0;
    overPanels(edgesWithin(0, fastest, [...ends, kink, ...breaks]), 2, (v, weight) => {
      const part = weight * checked(v);
      norm += part;
      parts[Math.min(CELLS - 1, Math.floor(v / step))] += part / v;
    });
    demand(norm > 0, ['velocities', 'distribution'], 0, `above 0 somewhere below ${brief(fastest)} km/s`);
    const slopes = ends.map((v, k) => (k === 0 ? 0 : (step * checked(v * (1 - 1e-15))) / (v * norm)));
    let above = 0;
    for (let cell = CELLS - 1; cell >= 0; cell--) {
      const [part, upper, lower] = [parts[cell] / norm, slopes[cell + 1], slopes[cell]];
      this.cubics[4 * cell] = above;
      this.cubics[4 * cell + 1] = upper;
      this.cubics[4 * cell + 2] = 3 * part - 2 * upper - lower;
      this.cubics[4 * cell + 3] = upper + lower - 2 * part;
      above += part;
    }
    this.norm = norm;
    this.cellsPerSpeed = 1 / step;
  }

  /** f(v) in s/km, with ∫ f dv = 1. */
  density(v: number): number {
    return v > 0 && v < this.fastest ? this.shape(v) / this.norm : 0;
  }

  /** η = ∫ f(v)/v dv from `slowest` on, in s/km. */
  meanInverse(slowest: number): number {
    const position = slowest * this.cellsPerSpeed;
    if (position >= CELLS) return 0;
    const cell = position | 0;
    const t = cell + 1 - position;
    const c = this.cubics;
    const value = c[4 * cell] + t * (c[4 * cell + 1] + t * (c[4 * cell + 2] + t * c[4 * cell + 3]));
    return Math.max(value, 0);
  }
}

/** The isothermal sphere, cut at the escape speed in the Galaxy's frame, and not normalised. */
function maxwell({ rotation, earth, escape: most }: Motion): Distribution {
  return (v) => {
    const gap = v + earth < most ? 4 * v * earth : most * most - (v - earth) ** 2;
    return gap > 0 ? -v * Math.exp(-(((v - earth) / rotation) ** 2)) * Math.expm1(-gap / rotation ** 2) : 0;
  };
}

/** The radially anisotropic part of SHM++, not normalised. The Earth moves along φ, about which the angle is closed. */
function sausage({ rotation, earth, escape: most, anisotropy }: Motion): Distribution {
  const radial = (1 - (2 * anisotropy) / 3) / rotation ** 2;
  const across = radial / (1 - anisotropy);
  const overAngles = (v: number): number => {
    const last = Math.min(1, (most * most - v * v - earth * earth) / (2 * v * earth));
    const integrand = (cosine: number): number => {
      const side = v * v * (1 - cosine * cosine);
      return (
        Math.exp(-across * (v * cosine + earth) ** 2 - radial * side) * besselIScaled(0, ((across - radial) * side) / 2)
      );
    };
    return last > -1 ? integrate(integrand, -1, last, { relative: 1e-8, breaks: [-earth / v] }) : 0;
  };
  const pieces = [0, earth, most - earth, most + earth]
    .sort((a, b) => a - b)
    .map((high, k, edges) => {
      const grid = new ChebyshevGrid(edges[k - 1] ?? 0, high, CHEBYSHEV_NODES);
      return { high, grid, values: grid.nodes.map((v) => (k === 0 ? 0 : overAngles(v || 1e-9))) };
    });
  const weights = new Float64Array(CHEBYSHEV_NODES);
  return (v) => {
    const piece = pieces.find(({ high }) => v <= high);
    if (piece === undefined) return 0;
    piece.grid.weights(v, weights);
    let sum = 0;
    for (let j = 0; j < CHEBYSHEV_NODES; j++) sum += weights[j] * piece.values[j];
    return v * v * Math.max(0, sum);
  };
}

/** A distribution of speeds, to be used for many spectra. SHM++ is that of Evans, O'Hare and McCabe. */
export function velocitiesOf(settings: VelocitySettings = {}, onWarning: WarningHandler = emitWarning): Velocities {
  knownKeys(settings, ['distribution', ...Object.keys(DEFAULTS)], ['velocities']);
  const { distribution = 'maxwell', ...numbers } = settings;
  const given = withDefaults(numbers, DEFAULTS, ['velocities'], ['earth', 'sausage', 'anisotropy']);
  const motion = { ...given, earth: Math.max(given.earth, LEAST_EARTH) };
  const [fastest, kink] = [motion.escape + motion.earth, motion.escape - motion.earth];
  demand(
    kink > 0 && fastest < LIGHT / 10,
    ['velocities', 'escape'],
    motion.escape,
    'in km/s, above the speed of the Earth and far below that of light',
  );
  const idle = (['sausage', 'anisotropy'] as const).find(
    (key) => numbers[key] !== undefined && distribution !== 'shm++',
  );
  if (idle) demand(false, ['velocities', idle], numbers[idle], 'left out unless the distribution is shm++');
  if (distribution === 'maxwell') return new Velocities(maxwell(motion), fastest, kink);
  if (distribution === 'shm++') {
    demand(motion.sausage <= 1, ['velocities', 'sausage'], motion.sausage, 'from 0 to 1');
    demand(motion.anisotropy <= 0.99, ['velocities', 'anisotropy'], motion.anisotropy, 'from 0 to 0.99');
    const [round, long] = [maxwell(motion), sausage(motion)].map((shape) => new Velocities(shape, fastest, kink));
    return new Velocities(
      (v) => (1 - motion.sausage) * round.density(v) + motion.sausage * long.density(v),
      fastest,
      kink,
    );
  }
  const path = ['velocities', 'distribution'];
  demand(typeof distribution !== 'string', path, distribution, 'maxwell, shm++, rows of v and f(v), or a function');
  let own: Velocities;
  if (typeof distribution === 'function') own = new Velocities(distribution, fastest, kink);
  else {
    const { knots, at } = curveThrough(distribution, path);
    // Rows of zeros at the end only hide where the spectrum stops.
    const last = knots[Math.min(knots.length - 1, knots.findLastIndex((v) => at(v) !== 0) + 1)];
    demand(positive(last, ...path) > 1, path, `rows that end at ${last}`, 'in km/s');
    own = new Velocities(at, last, last / 2, knots);
  }
  if (Math.abs(own.norm - 1) > 0.01)
    onWarning({
      code: 'DOUBTFUL_DATA',
      message: `The velocity distribution integrates to ${brief(own.norm)}, and is scaled to 1. It must hold the factor v².`,
    });
  return own;
}

let standard: Velocities | undefined;

/** The given distribution, checked, or the default one. */
export function velocitiesOrStandard(velocities: Velocities | undefined): Velocities {
  if (velocities instanceof Velocities) return velocities;
  demand(velocities === undefined, ['velocities'], velocities, 'made by velocitiesOf');
  standard ??= velocitiesOf();
  return standard;
}
