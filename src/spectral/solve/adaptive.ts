import { GridfoldError, UnsupportedError } from '../../errors.js';
import { brief } from '../../wording.js';
import { sharpPlaces } from '../equation/breaks.js';
import type { Statement } from '../equation/problem.js';
import { distance, SpectralFunction } from '../function.js';
import { Space } from '../space.js';
import { Discretiser, largest } from './discrete.js';
import { firstMeshes, type Mesh, refine, split, tailOf } from './mesh.js';
import { type Guess, solveDiscrete } from './newton.js';

const MOST_UNKNOWNS = 900;
/** Bounds the sum of the squared sizes of all systems, so that a failure comes soon. */
const MOST_WORK = 2e6;
/** The same for the values of all integrands. */
const MOST_SAMPLES = 4e6;
const MOST_ROUNDS = 40;
const LEAST_ERROR = 1e-14;
/** Rounding errors of this size, over that of the solution, mark a singular system. */
const SINGULAR = 1e-4;

export class SingularSystem extends UnsupportedError {
  constructor() {
    const causes = 'A parameter may be an eigenvalue, or the conditions may not be independent';
    super('NO_CONVERGENCE', `The system is singular: the problem has no solution, or more than one. ${causes}.`);
  }
}

/** The solution on one mesh. Sizes are over the largest coefficient. */
interface Trial {
  readonly u: SpectralFunction;
  readonly tails: readonly number[];
  readonly tail: number;
  readonly noise: number;
}

export interface Adapted {
  readonly u: SpectralFunction;
  /** What kept the error from being smaller. */
  readonly obstacle: string;
  readonly continued: boolean;
}

/** Whether the size grows steadily towards the lower end. */
function isUnbounded(u: SpectralFunction): boolean {
  const sizes = u.space.pieces[0]
    .points(16)
    .slice(0, 4)
    .map((x) => Math.abs(u.at(x)));
  return sizes.slice(1).every((size, k) => size < 0.8 * sizes[k]);
}

/** Collocation in piecewise Chebyshev polynomials. Degrees rise and pieces split until the tails are below `aim`. */
class Adaptation {
  private readonly discretiser: Discretiser;
  private sharp?: readonly number[];
  private work = 0;

  constructor(
    private readonly statement: Statement,
    private readonly aim: number,
    private readonly meshes: readonly Mesh[],
  ) {
    this.discretiser = new Discretiser(statement, new Space(meshes[0]));
  }

  private trial(mesh: Mesh, guess?: Guess): Trial {
    const { order, low, high, conditions } = this.statement;
    const space = new Space(mesh);
    // Towards infinity the basis itself may stand for a condition, so those rows are fitted and not counted.
    const points = space.pieces.flatMap((piece) =>
      piece.points(piece.size - (piece.settings.high - piece.settings.low < Infinity ? order : 0)),
    );
    this.work += space.size ** 2 * (this.statement.linear ? 1 : 3) * (high - low < Infinity ? 1 : 4);
    const { coefficients, noise } = solveDiscrete(this.discretiser, space, { points }, guess);
    const size = largest(coefficients) || 1;
    const tails = space.pieces.map(
      ({ start, size: count }) => tailOf(coefficients.subarray(start, start + count)) / size,
    );
    let misfit = 0;
    if (high - low === Infinity && conditions.length > 0 && noise < SINGULAR) {
      const rows = [...this.discretiser.linearise(space, coefficients).conditionRows(), ...this.discretiser.joinRows()];
      misfit = largest(rows.map(({ value, gradient }) => value / (size * largest(gradient) || 1)));
    }
    const tail = Math.max(...tails, misfit);
    return { u: new SpectralFunction(space, coefficients), tails, tail: noise < SINGULAR ? tail : Infinity, noise };
  }

  /** A place between the collocation points at which the equation does not hold as well as the tails promise. */
  private missedPlace({ u: { space, coefficients }, tail, noise }: Trial): number | undefined {
    this.sharp ??= sharpPlaces(this.statement);
    const allowed = Math.max(1e-11, 300 * (tail + noise)) * largest(coefficients);
    const between = space.pieces.map((piece) => piece.points(7)[2] * (1 + 1e-9));
    this.discretiser.linearise(space, coefficients);
    return [...this.sharp, ...between].find((x) => {
      if (space.edges.includes(x) || !(x > space.edges[0] && x < space.edges[space.pieces.length])) return false;
      try {
        const { value, gradient } = this.discretiser.equationRow(x);
        return Math.abs(value) > allowed * gradient.reduce((sum, entry) => sum + Math.abs(entry), 0) + 1e-300;
      } catch (error) {
        // A removable singularity of a formula, which the solution never meets.
        if (error instanceof GridfoldError) return false;
        throw error;
      }
    });
  }

  /** The first trial that is good enough, or else the best. */
  private start(guess?: Guess): Trial {
    let best: Trial | undefined;
    let failure: unknown;
    for (const [k, mesh] of this.meshes.entries()) {
      try {
        const trial = this.trial(mesh, guess);
        if (mesh[0].envelope !== undefined && !isUnbounded(trial.u)) continue;
        // A plain mesh of low degree is kept while its coefficients fall fast.
        const promising =
          k === 0 && mesh[0].map.name === 'affine' && this.statement.high < Infinity && trial.tail < 2e-6;
        if (best === undefined || trial.tail + trial.noise < best.tail + best.noise) best = trial;
        if (promising || best.tail + best.noise <= 10 * this.aim || this.discretiser.continued) break;
      } catch (error) {
        if (!(error instanceof GridfoldError)) throw error;
        failure ??= error;
      }
    }
    if (best === undefined) throw failure;
    return best;
  }

  private halved(mesh: Mesh): Mesh {
    return mesh.flatMap((piece) => split(piece, piece.map.origin + piece.map.scale / 2, Math.max(24, piece.degree)));
  }

  private next({ u: { space, coefficients }, tails, tail, noise }: Trial): Mesh {
    const mesh = space.settings;
    if (this.discretiser.continued) return mesh.map((piece) => ({ ...piece, degree: piece.degree + 2 }));
    const [size, worst] = [largest(coefficients), Math.max(...tails)];
    const aim = Math.max(this.aim, Math.min(noise, 1e-6));
    if (worst <= aim || tail === Infinity) return mesh.map((piece) => ({ ...piece, degree: piece.degree + 6 }));
    return space.pieces.flatMap(({ settings, start, size: count }, k) =>
      tails[k] <= Math.max(aim, 1e-6 * worst)
        ? [settings]
        : refine(settings, coefficients.subarray(start, start + count), aim * size),
    );
  }

  run(guess?: Guess): Adapted {
    const { causal, firstKind, low, high } = this.statement;
    let trial = this.start(guess);
    if (this.discretiser.continued)
      trial = this.trial(
        trial.u.space.settings.map((piece) => ({ ...piece, degree: this.statement.order + 4 })),
        guess,
      );
    let [before, best]: (Trial | undefined)[] = [];
    let [least, idle, halvings] = [Infinity, 0, 0];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { u, tail, noise } = trial;
      // The change since the last mesh shows how much the problem amplifies a tail.
      const change: number = before === undefined || before.tail === Infinity ? Infinity : distance(u, before.u);
      const gain: number =
        change === Infinity || before === undefined ? 1 : Math.max(1, change / (before.tail + before.noise + noise));
      const doubt = this.discretiser.continued && change < 1 ? change / 10 : 0;
      let error = Math.max(tail * gain, (firstKind ? 10 : 3) * noise, doubt, LEAST_ERROR);
      const settled: boolean =
        tail * gain <= Math.max(this.aim, 3 * noise) ||
        (tail <= Math.max(this.aim, 3 * noise) && change < 30 * this.aim);
      const missed = error < 1e-5 ? this.missedPlace(trial) : undefined;
      if (missed !== undefined) error = Infinity;
      idle = error < least / 2 ? 0 : idle + 1;
      if (error < least || best === undefined) [best, least] = [trial, error];
      // A solution that grows by many powers of ten keeps its digits only on short pieces.
      const grows: boolean =
        causal &&
        !firstKind &&
        !this.discretiser.continued &&
        high - low < Infinity &&
        halvings < 5 &&
        noise > 100 * this.aim &&
        (settled || tail === Infinity);
      if (settled && missed === undefined && tail < Infinity && !grows && (noise < 1e-9 || before !== undefined)) break;
      if (tail === Infinity && !grows && (before?.tail === Infinity || halvings > 0)) {
        if (least < 1e-6 && (firstKind || this.discretiser.continued)) break;
        throw new SingularSystem();
      }
      let mesh: Mesh = grows ? this.halved(u.space.settings) : this.next(trial);
      if (grows) halvings++;
      else if (missed !== undefined && !this.discretiser.continued)
        mesh = u.space.settings.flatMap((piece) =>
          missed > piece.low && missed < piece.high ? split(piece, missed) : [piece],
        );
      const size = mesh.reduce((sum, { degree }) => sum + degree + 1, 0);
      if (size > MOST_UNKNOWNS || this.work > MOST_WORK || idle > (least < 1e-9 ? 2 : 16)) break;
      if (this.discretiser.samples > (least < 1e-9 ? 0.2 : 1) * MOST_SAMPLES) break;
      [before, trial] = [trial, this.trial(mesh, tail < 0.1 ? (x) => u.space.value(u.coefficients, x) : guess)];
    }
    const { u, tails, tail, noise } = best ?? trial;
    if (tail === Infinity) throw new SingularSystem();
    const { low: from, high: to } = u.space.settings[tails.indexOf(Math.max(...tails))];
    const { continued } = this.discretiser;
    const obstacle = continued
      ? 'The equation needs the unknown outside the domain, where the series is continued. Give its values there as "history"'
      : tail > 3 * Math.max(...tails)
        ? 'The conditions cannot be met by a solution that has a limit at infinity'
        : noise > tail / 10
          ? 'The problem is ill-conditioned, and amplifies rounding errors'
          : `It is not resolved between ${brief(from, 6)} and ${brief(to, 6)}, where it may be singular, unbounded or oscillate too fast${to - from === Infinity ? ', or fall as a fractional power' : ''}`;
    return { u: new SpectralFunction(u.space, u.coefficients, Math.min(least, 1)), obstacle, continued };
  }
}

export function solveAdaptively(
  statement: Statement,
  aim: number,
  guess?: Guess,
  meshes = firstMeshes(statement),
): Adapted {
  return new Adaptation(statement, aim, meshes).run(guess);
}
