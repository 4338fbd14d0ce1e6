import { GridfoldError, UnsupportedError } from '../../errors.js';
import type { Statement } from '../equation/problem.js';
import { distance, SpectralFunction } from '../function.js';
import { chebyshevPiece, Space } from '../space.js';
import { isUnbounded, missedPlace, obstacleOf, placesToCheck, requireMetSlopes, type Trial } from './checks.js';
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

export interface Adapted {
  readonly u: SpectralFunction;
  /** What kept the error from being smaller. */
  readonly obstacle: string;
  readonly continued: boolean;
}

/** Collocation in piecewise Chebyshev polynomials. Degrees rise and pieces split until the tails are below `aim`. */
class Adaptation {
  private readonly discretiser: Discretiser;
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
    this.work += space.size ** 2 * (this.statement.linear ? 1 : 6) * (high - low < Infinity ? 1 : 4);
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

  /** On a short first piece, only a problem that is singular in itself is still so. */
  private startsRegular({ settings: [{ low, high }] }: Space): boolean {
    return (
      !this.statement.linear ||
      this.trial([chebyshevPiece(low, low + (high - low) / 64, 16 + this.statement.order)]).tail < Infinity
    );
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
    const places = placesToCheck(this.statement);
    let [least, idle, halvings] = [Infinity, 0, 0];
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { u, tail, noise } = trial;
      // The change since the last mesh shows how much the problem amplifies a tail.
      const change: number = before === undefined || before.tail === Infinity ? Infinity : distance(u, before.u);
      const gain: number =
        change === Infinity || before === undefined ? 1 : Math.max(1, change / (before.tail + before.noise + noise));
      const doubt = this.discretiser.continued && change < 1 ? change / 10 : 0;
      const rounding: number = before !== undefined && before.tail <= noise ? noise * gain : noise;
      let error = Math.max(tail * gain, (firstKind ? 10 : 3) * rounding, doubt, LEAST_ERROR);
      const settled: boolean =
        tail * gain <= Math.max(this.aim, 3 * rounding) ||
        (tail <= Math.max(this.aim, 3 * noise) && change < 30 * this.aim);
      const missed = error < 1e-5 ? missedPlace(this.discretiser, trial, places) : undefined;
      error = Math.max(error, missed?.error ?? 0);
      idle = error < least / 2 ? 0 : idle + 1;
      if (error < least || best === undefined) [best, least] = [trial, error];
      // A solution that grows by many powers of ten keeps its digits only on short pieces.
      const grows: boolean =
        causal &&
        !firstKind &&
        !this.discretiser.continued &&
        high - low < Infinity &&
        halvings < 5 &&
        rounding > 100 * this.aim &&
        (tail === Infinity ? this.startsRegular(u.space) : settled);
      if (settled && missed === undefined && tail < Infinity && !grows && (noise < 1e-9 || before !== undefined)) break;
      if (tail === Infinity && !grows && (before?.tail === Infinity || halvings > 0)) {
        if (least < 1e-6 && (firstKind || this.discretiser.continued)) break;
        throw new SingularSystem();
      }
      let mesh: Mesh = grows ? this.halved(u.space.settings) : this.next(trial);
      if (grows) halvings++;
      else if (missed !== undefined && !this.discretiser.continued)
        mesh = u.space.settings.flatMap((piece) =>
          missed.x > piece.low && missed.x < piece.high ? split(piece, missed.x) : [piece],
        );
      const size = mesh.reduce((sum, { degree }) => sum + degree + 1, 0);
      if (size > MOST_UNKNOWNS || this.work > MOST_WORK || idle > (least < 1e-9 ? 2 : 16)) break;
      if (this.discretiser.samples > (least < 1e-9 ? 0.2 : 1) * MOST_SAMPLES) break;
      [before, trial] = [trial, this.trial(mesh, tail < 0.1 ? (x) => u.space.value(u.coefficients, x) : guess)];
    }
    const { u, tail } = best ?? trial;
    if (tail === Infinity) throw new SingularSystem();
    if (tail > this.aim || least > 1e-9) requireMetSlopes(this.statement, best ?? trial);
    const { continued } = this.discretiser;
    const obstacle = obstacleOf(best ?? trial, continued);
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
