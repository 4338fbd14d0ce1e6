import { GridfoldError, UnsupportedError } from '../../errors.js';
import { brief } from '../../wording.js';
import { sharpPlaces } from '../equation/breaks.js';
import { constantValue } from '../equation/known.js';
import type { Statement } from '../equation/problem.js';
import { isConstant, nodesOf } from '../equation/syntax.js';
import type { SpectralFunction } from '../function.js';
import { type Discretiser, largest } from './discrete.js';

/** The solution on one mesh. Sizes are over the largest coefficient. */
export interface Trial {
  readonly u: SpectralFunction;
  readonly tails: readonly number[];
  readonly tail: number;
  readonly noise: number;
}

/** Whether the size grows steadily towards the lower end. */
export function isUnbounded(u: SpectralFunction): boolean {
  const sizes = u.space.pieces[0]
    .points(16)
    .slice(0, 4)
    .map((x) => Math.abs(u.at(x)));
  return sizes.slice(1).every((size, k) => size < 0.8 * sizes[k]);
}

interface Places {
  readonly sharp: readonly number[];
  /** Ever nearer to the ends, where a narrow kernel leaves a layer as thin as itself. */
  readonly nearEnds: readonly number[];
}

export function placesToCheck(statement: Statement): Places {
  const { low, high, equation, firstKind, causal } = statement;
  const layered = !firstKind && nodesOf(equation).some(({ kind }) => kind === 'integral');
  const widths = layered ? [1e-3, 1e-5, 1e-8].map((share) => share * (high - low < Infinity ? high - low : 1)) : [];
  return {
    sharp: sharpPlaces(statement),
    nearEnds: widths.flatMap((width) => (causal ? [low + width] : [low + width, high - width])),
  };
}

/** A place between the collocation points at which the equation does not hold as well as the tails promise. */
export function missedPlace(
  discretiser: Discretiser,
  { u, tail, noise }: Trial,
  { sharp, nearEnds }: Places,
): { x: number; error: number } | undefined {
  const { space, coefficients } = u;
  const between = space.pieces.map((piece) => piece.points(7)[2] * (1 + 1e-9));
  discretiser.linearise(space, coefficients);
  for (const x of [...sharp, ...between, ...nearEnds]) {
    if (space.edges.includes(x) || !(x > u.domain[0] && x < u.domain[1])) continue;
    try {
      const { value, gradient } = discretiser.equationRow(x);
      const scale = largest(coefficients) * gradient.reduce((sum, entry) => sum + Math.abs(entry), 0);
      if (Math.abs(value) <= Math.max(1e-11, 300 * (tail + noise)) * scale + 1e-300) continue;
      return { x, error: nearEnds.includes(x) ? (10 * Math.abs(value)) / scale : Infinity };
    } catch (error) {
      // A removable singularity of a formula is one that the solution never meets.
      if (!(error instanceof GridfoldError)) throw error;
    }
  }
  return undefined;
}

/** A slope that a singular equation forbids, as u'(0) = 1 in Lane and Emden's, is met only on an ever shorter piece. */
export function requireMetSlopes({ conditions, low, high }: Statement, { u, tails }: Trial): void {
  for (const [k, condition] of conditions.entries()) {
    for (const node of nodesOf(condition)) {
      if (node.kind !== 'unknown' || node.order === 0 || !isConstant(node.at) || high - low === Infinity) continue;
      const piece = u.space.pieceAt(constantValue(node.at));
      const share = (piece.settings.high - piece.settings.low) / (high - low);
      const tail = tails[u.space.pieces.indexOf(piece)];
      if (share > 1e-3 || tail > share || tail < Math.max(1e-14, 1e-5 * share)) continue;
      const message = `The solution does not converge: the equation is singular at ${constantValue(node.at)}, and allows no such derivative there as condition ${k + 1} asks for.`;
      throw new UnsupportedError('NO_CONVERGENCE', message);
    }
  }
}

/** What kept the error from being smaller. */
export function obstacleOf({ u, tails, tail, noise }: Trial, continued: boolean): string {
  const worst = Math.max(...tails);
  if (continued)
    return 'The equation needs the unknown outside the domain, where the series is continued. Give its values there as "history"';
  if (tail > 3 * worst) return 'The conditions cannot be met by a solution that has a limit at infinity';
  if (noise > tail / 10) return 'The problem is ill-conditioned, and amplifies rounding errors';
  const { low, high } = u.space.settings[tails.indexOf(worst)];
  const causes = `be singular, unbounded or oscillate too fast${high - low === Infinity ? ', or fall as a fractional power' : ''}`;
  return `It is not resolved between ${brief(low, 6)} and ${brief(high, 6)}, where it may ${causes}`;
}
