import type { FamilySettings } from '../../schemas/spectral.js';
import { SettingError } from '../errors.js';
import { logGamma } from '../numerics/gamma.js';

/** Polynomials by their recurrence P_(n+1) = (a y + b) P_n - c P_(n-1), from P_0 = 1. All else is derived from it. */
export interface Family {
  step(n: number): readonly [a: number, b: number, c: number];
  /** c/a, for a family in which both may vanish. */
  ratio?(n: number): number;
  /** The weight under which they are orthogonal, as logarithms, since some overflow. */
  readonly weight?: { readonly logMass: number; readonly logAt: (y: number) => number; readonly start: number };
}

/** p ln y, which is 0 for p = 0 also at y = 0. */
const logPower = (y: number, p: number): number => (p === 0 ? 0 : p * Math.log(y));

function jacobi(alpha: number, beta: number): Family {
  const sum = alpha + beta;
  return {
    step(n) {
      if (n === 0) return [sum / 2 + 1, (alpha - beta) / 2, 0];
      const [m, below] = [2 * n + sum, 2 * (n + 1) * (n + sum + 1)];
      return [
        ((m + 1) * (m + 2)) / below,
        ((alpha * alpha - beta * beta) * (m + 1)) / (below * m),
        (2 * (n + alpha) * (n + beta) * (m + 2)) / (below * m),
      ];
    },
    weight: {
      logMass: (sum + 1) * Math.LN2 + logGamma(alpha + 1) + logGamma(beta + 1) - logGamma(sum + 2),
      logAt: (y) => logPower(1 - y, alpha) + logPower(1 + y, beta),
      start: -1,
    },
  };
}

/** The finite family N_n^(p) with the weight y^-p e^(-1/y), of which N_1 = (p - 2) y - 1. */
function inverseGamma(p: number): Family {
  return {
    step(n) {
      if (n === 0) return [p - 2, -1, 0];
      const [m, below] = [p - 2 * n, p - n - 1];
      return [((m - 2) * (m - 1)) / below, (-p * (m - 1)) / (below * m), (n * (m - 2)) / (below * m)];
    },
    ratio: (n) => n / ((p - 2 * n) * (p - 2 * n - 1)),
    weight: { logMass: logGamma(p - 1), logAt: (y) => -p * Math.log(y) - 1 / y, start: 0 },
  };
}

/** Each family in its usual normalisation. `touchard` is the powers (1 + y)^n. */
export function familyOf({ basis, alpha = 0, beta = 0, p }: FamilySettings): Family {
  switch (basis) {
    case 'chebyshev':
      return { ...jacobi(-0.5, -0.5), step: (n) => (n === 0 ? [1, 0, 0] : [2, 0, 1]) };
    case 'legendre':
      return jacobi(0, 0);
    case 'jacobi':
      return jacobi(alpha, beta);
    case 'laguerre':
      return {
        step: (n) => [-1 / (n + 1), (2 * n + alpha + 1) / (n + 1), (n + alpha) / (n + 1)],
        weight: { logMass: logGamma(alpha + 1), logAt: (y) => logPower(y, alpha) - y, start: 0 },
      };
    case 'hermite':
      return {
        step: (n) => [2, 0, 2 * n],
        weight: { logMass: Math.log(Math.PI) / 2, logAt: (y) => -y * y, start: -Infinity },
      };
    case 'inverse-gamma':
      if (p === undefined) throw new SettingError(['p'], 'is missing; the inverse-gamma family needs it');
      return inverseGamma(p);
    case 'touchard':
      return { step: () => [1, 1, 0] };
  }
}

/** Refuses a parameter that the family would pass over, and a degree that a finite family lacks. */
export function checkFamily(settings: FamilySettings, degree: number): void {
  const { basis, p } = settings;
  const used: Partial<Record<string, string[]>> = {
    jacobi: ['alpha', 'beta'],
    laguerre: ['alpha'],
    'inverse-gamma': ['p'],
  };
  for (const name of ['alpha', 'beta', 'p'] as const) {
    if (settings[name] !== undefined && !used[basis]?.includes(name))
      throw new SettingError([name], `is no parameter of the ${basis} family`);
  }
  familyOf(settings);
  if (p !== undefined && p <= 2 * degree + 1) {
    const problem = `is ${p}, which is out of range: polynomials up to degree ${degree} need p > ${2 * degree + 1}`;
    throw new SettingError(['p'], problem);
  }
}

/** The entries n of the symmetric matrix of multiplication by y: on the diagonal, and to the right of it. */
export function jacobiEntries(family: Family, n: number): [number, number] {
  const [[a, b], [nextA, , nextC]] = [family.step(n), family.step(n + 1)];
  return [-b / a, Math.sqrt((family.ratio?.(n + 1) ?? nextC / nextA) / a)];
}

/** The same polynomials, all of one norm and with positive leading coefficients. */
export function normalised(family: Family): Family {
  return {
    weight: family.weight,
    step(n) {
      const [diagonal, beside] = jacobiEntries(family, n);
      return [1 / beside, -diagonal / beside, n === 0 ? 0 : jacobiEntries(family, n - 1)[1] / beside];
    },
  };
}

/** The first polynomials of a family and their derivatives, always by the recurrence and never through monomials. */
export class Polynomials {
  private readonly steps: Float64Array;
  private readonly rows: Float64Array[] = [];

  constructor(
    family: Family,
    readonly degree: number,
  ) {
    this.steps = new Float64Array(3 * degree);
    for (let n = 0; n < degree; n++) this.steps.set(family.step(n), 3 * n);
  }

  /** Row k holds the k-th derivatives, up to `order`. The next call overwrites them. */
  at(y: number, order = 0): readonly Float64Array[] {
    const { steps, rows, degree } = this;
    while (rows.length <= order) rows.push(new Float64Array(degree + 1));
    for (let k = 0; k <= order; k++) {
      const row = rows[k];
      const lower = rows[k === 0 ? 0 : k - 1];
      let value = k === 0 ? 1 : 0;
      let before = 0;
      row[0] = value;
      for (let n = 0; n < degree; n++) {
        const a = steps[3 * n];
        let next = (a * y + steps[3 * n + 1]) * value - steps[3 * n + 2] * before;
        if (k > 0) next += k * a * lower[n];
        before = value;
        value = next;
        row[n + 1] = next;
      }
    }
    return rows;
  }
}
