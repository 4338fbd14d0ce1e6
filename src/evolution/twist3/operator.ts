import { TWIST3_TABLES } from '../../../schemas/multiparton-names.js';
import { InputError } from '../../errors.js';
import { toDense } from '../../grid/sparse.js';
import { createTable, indexAxis, requireSettings, type Table } from '../../grid/table.js';
import { matrixExponential } from '../../numerics/exponential.js';
import { positiveSetting, wholeSetting } from '../../qcd/checks.js';
import { VERSION } from '../../version.js';
import type { WarningHandler } from '../../warnings.js';
import { refuseUnknownKeys } from '../../wording.js';
import { QUARKS } from './dictionary.js';
import { Twist3 } from './distribution.js';
import { kernelsFor, requireGrid, startOf, THEORY_KEYS, type Twist3Theory } from './evolve.js';
import type { HexGrid } from './grid.js';
import type { Twist3Input } from './input.js';
import { type System, storedArray, storedGrid } from './kernels.js';
import { type Leg, legsOf } from './route.js';
import { SIGNS, transport, wholeRoute } from './transport.js';

const nameOf = ({ kind, sign, nf }: System): string =>
  `${kind}${sign > 0 ? '+' : '-'}${nf > 0 ? ` at ${nf} flavours` : ''}`;

/** The systems that move on a route, each with its time. */
function stagesOf(legs: readonly Leg[]): { system: System; time: number }[] {
  const stages = [
    ['chiralOdd', wholeRoute(legs)] as const,
    ...legs.flatMap((leg) => [['nonSinglet', leg] as const, ['singlet', leg] as const]),
  ];
  return stages.flatMap(([kind, { nf, time }]) =>
    time === 0 ? [] : SIGNS.map((sign) => ({ system: { kind, sign, nf }, time })),
  );
}

/** The legs as a table records them, so that a coupling is known by what it does. */
const recorded = (legs: readonly Leg[]): { nf: number; time: number }[] =>
  legs.map(({ nf, time }) => ({ nf, time: Number(time.toPrecision(9)) }));

/** The whole evolution from mu0 to mu as dense matrices, for many inputs. */
export class Twist3Operator {
  constructor(
    readonly grid: HexGrid,
    readonly mu0: number,
    readonly mu: number,
    private readonly legs: readonly Leg[],
    private readonly matrices: ReadonlyMap<string, Float64Array>,
  ) {}

  static fromTable(table: Table): Twist3Operator {
    const grid = storedGrid(table, TWIST3_TABLES.operator);
    const { mu0, mu, legs: stored } = table.settings;
    if (!Array.isArray(stored) || stored.length === 0)
      throw new InputError('INVALID_TABLE', 'The twist-3 operator does not state its legs.');
    const legs = stored.map((leg) => ({
      nf: wholeSetting('legs.nf', leg?.nf, 3, QUARKS.length),
      time: Number(leg.time),
    }));
    const matrices = stagesOf(legs).map(({ system }) => {
      const shape = Array<number>(2).fill(grid.size / (system.kind === 'singlet' ? 1 : 2));
      return [nameOf(system), toDense(storedArray(table, nameOf(system), shape), shape)] as const;
    });
    return new Twist3Operator(grid, positiveSetting('mu0', mu0), positiveSetting('mu', mu), legs, new Map(matrices));
  }

  toTable(): Table {
    const { grid, mu0, mu } = this;
    const [half, whole] = [indexAxis(grid.size / 2), indexAxis(grid.size)];
    const arrays = [...this.matrices].map(([name, values]) => {
      const axes = values.length === grid.size ** 2 ? ['singlet out', 'singlet in'] : ['out', 'in'];
      return [name, { axes, values }];
    });
    return createTable({
      kind: TWIST3_TABLES.operator,
      settings: { grid: grid.settings, mu0, mu, legs: recorded(this.legs) },
      axes: { out: half, in: half, 'singlet out': whole, 'singlet in': whole },
      arrays: Object.fromEntries(arrays),
      provenance: { history: [`filled by gridfold ${VERSION}`] },
    });
  }

  /** Refuses another grid, other scales, or a coupling or thresholds that would give other legs. */
  require(theory: Twist3Theory): void {
    const [kind, owner] = [TWIST3_TABLES.operator, 'The operator'];
    if (theory.grid !== undefined) requireGrid(owner, this.grid, theory.grid);
    const route = (mu0: number, mu: number, legs: readonly Leg[]): Table['settings'] => ({
      mu0,
      mu,
      'the flavours between its thresholds (masses)': legs.map(({ nf }) => nf).join(),
      'the integrals of alphas/4π between its thresholds (alphas, masses)': recorded(legs)
        .map(({ time }) => time)
        .join(),
    });
    requireSettings(
      { kind, settings: route(this.mu0, this.mu, this.legs) },
      kind,
      route(theory.mu0, theory.mu, legsOf(theory)),
      owner,
    );
  }

  apply(input: Twist3Input | Twist3, { onWarning }: { readonly onWarning?: WarningHandler } = {}): Twist3 {
    const { grid, legs } = this;
    const start = startOf(input, grid, { mu: this.mu0, nf: legs[0].nf }, onWarning);
    const values = transport(grid, start, legs, (system, _, vector) => {
      const matrix = this.matrices.get(nameOf(system)) as Float64Array;
      return vector.map((_, row) => {
        let sum = 0;
        for (let k = 0, at = row * vector.length; k < vector.length; k++) sum += matrix[at + k] * vector[k];
        return sum;
      });
    });
    return new Twist3(grid, this.mu, legs[legs.length - 1].nf, values);
  }
}

/** Exponentiates the kernels. That takes about as long as a hundred evolutions, and makes each later one several times faster. */
export function twist3Operator(theory: Twist3Theory): Twist3Operator {
  refuseUnknownKeys(theory, new Set(THEORY_KEYS), 'twist3Operator');
  const legs = legsOf(theory);
  const kernels = kernelsFor(theory);
  const matrices = stagesOf(legs).map(({ system, time }, k, all) => {
    const matrix = matrixExponential(kernels.matrix(system), kernels.sizeOf(system), -time);
    theory.onProgress?.(k + 1, all.length);
    return [nameOf(system), matrix] as const;
  });
  return new Twist3Operator(kernels.grid, theory.mu0, theory.mu, legs, new Map(matrices));
}
