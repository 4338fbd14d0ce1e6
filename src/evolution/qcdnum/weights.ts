import { ORDERS } from '../../../schemas/qcd-names.js';
import { InputError } from '../../errors.js';
import { toDense, toSparse } from '../../grid/sparse.js';
import { createTable, requireSettings, type Table, type TableArray } from '../../grid/table.js';
import { Memo } from '../../memo.js';
import { coefficientFunctions } from '../../qcd/coefficients.js';
import { P0 } from '../../qcd/data/unpolarised-nlo.js';
import type { Kernel } from '../../qcd/kernel.js';
import { kernelOf, type SplittingPart } from '../../qcd/series.js';
import type { SplittingFunctions } from '../../qcd/splitting.js';
import { VERSION } from '../../version.js';
import { quote } from '../../wording.js';
import { adoptKernelMatrix, kernelMatrix } from '../dglap/convolution.js';
import { Heavy, type HeavyQuark, type HeavyWeights } from '../dis/heavy.js';
import type { HeavyTerm } from '../dis/heavy-kernels.js';
import type { TriangularGrid } from './grid.js';
import type { Scheme } from './scheme.js';

export const WEIGHTS_KIND = 'qcdnum-weights';
export type HeavyMasses = Readonly<Partial<Record<HeavyQuark, number>>>;

const HEAVY_NAMES = ['F2', 'FL'] as const;
const STORED_TERMS: readonly HeavyTerm[] = ['born', 'gluon', 'singlet'];

/** The weights of a scheme's kernels. Each is worked out at its first use, unless a table gave it. */
export class Weights {
  private readonly heavyWeights = new Memo<HeavyWeights[]>();

  constructor(
    private readonly scheme: Scheme,
    readonly masses: HeavyMasses,
  ) {}

  /** What a stored table must agree in. */
  get settings(): Table['settings'] {
    const { grid, q2 } = this.scheme;
    return {
      interpolation: grid.interpolation,
      x: [...grid.x],
      q2: [...q2.nodes],
      heavyMasses: { c: this.masses.c ?? null, b: this.masses.b ?? null },
    };
  }

  /** Of F2 and of FL at one node in Q², as [x][node]. */
  heavy(quark: HeavyQuark, q2: number): HeavyWeights[] {
    const { grid } = this.scheme;
    const mass = this.masses[quark] as number;
    return this.heavyWeights.get(`${quark} ${q2}`, () =>
      new Heavy({ [quark]: mass }, 2).weights(HEAVY_NAMES, grid, grid.x, q2 / mass ** 2),
    );
  }

  private kernels(): [string, Kernel][] {
    const { flavours, loops } = this.scheme.theory;
    return Array.from({ length: flavours.most - flavours.fewest + 1 }, (_, k) => flavours.fewest + k).flatMap((nf) => {
      const named = (name: string, functions: SplittingFunctions): [string, Kernel][] =>
        Object.entries(functions).map(([part, kernel]) => [`${name} ${part} nf=${nf}`, kernel]);
      const coefficients =
        loops === 1
          ? []
          : (['F2', 'FL', 'xF3'] as const).flatMap((name) => named(name, coefficientFunctions(name, 'NLO', nf)));
      return [
        ...this.scheme.theory.splitting(nf).flatMap((functions, order) => named(ORDERS[order], functions)),
        ...coefficients,
      ];
    });
  }

  toTable(heavy: readonly HeavyQuark[]): Table {
    const { grid, q2 } = this.scheme;
    const { size, stride } = grid;
    const sparse = (axes: string[], matrices: readonly Float64Array[]): TableArray => {
      const dense = new Float64Array(matrices.length * size * size);
      for (let row = 0; row < matrices.length * size; row++) {
        dense.set(
          matrices[Math.floor(row / size)].subarray((row % size) * stride, (row % size) * stride + size),
          row * size,
        );
      }
      const { runs, weights } = toSparse(dense, size);
      return { axes, values: weights, runs };
    };
    const arrays = Object.fromEntries(
      this.kernels().map(([name, kernel]) => [name, sparse(['xIn', 'xOut'], [kernelMatrix(grid, kernel)])]),
    );
    for (const quark of heavy) {
      for (const [k, name] of HEAVY_NAMES.entries()) {
        for (const term of STORED_TERMS) {
          arrays[`${name} ${quark} ${term}`] = sparse(
            ['q2', 'xOut', 'xIn'],
            Array.from(q2.nodes, (at) => this.heavy(quark, at)[k][term] as Float64Array),
          );
        }
      }
    }
    const axes = { xIn: grid.x.slice(), xOut: grid.x.slice(), q2: q2.nodes.slice() };
    return createTable({
      kind: WEIGHTS_KIND,
      settings: this.settings,
      axes,
      arrays,
      provenance: { history: [`weights for QCDNUM's scheme, made by gridfold ${VERSION}`] },
    });
  }

  /** Takes the weights of a table. One of another grid or mass is refused, and the difference is named. */
  adopt(table: Table): void {
    const { grid, q2 } = this.scheme;
    const { size, stride } = grid;
    const counts = (settings: Table['settings']): Table['settings'] => ({
      'the number of nodes in x': Object.keys(settings.x ?? []).length,
      'the number of nodes in q2': Object.keys(settings.q2 ?? []).length,
    });
    requireSettings(
      { kind: table.kind, settings: counts(table.settings) },
      WEIGHTS_KIND,
      counts(this.settings),
      'The weight table',
    );
    requireSettings(table, WEIGHTS_KIND, this.settings, 'The weight table');
    const matricesOf = (name: string, count: number, rows: number): Float64Array[] => {
      const { axes, values, runs } = table.arrays[name];
      const shape = axes.map((axis) => table.axes[axis].length);
      if (shape.reduce((a, b) => a * b) !== count * size * size)
        throw new InputError('INVALID_TABLE', `The weight table is not sound: ${quote(name)} has the shape ${shape}.`);
      const dense = runs === undefined ? values : toDense({ runs, weights: values }, shape);
      return Array.from({ length: count }, (_, k) => {
        const matrix = new Float64Array(rows * stride);
        for (let i = 0; i < size; i++)
          matrix.set(dense.subarray((k * size + i) * size, (k * size + i + 1) * size), i * stride);
        return matrix;
      });
    };
    for (const [name, kernel] of this.kernels())
      if (Object.hasOwn(table.arrays, name)) adoptKernelMatrix(grid, kernel, matricesOf(name, 1, stride)[0]);
    for (const quark of ['c', 'b']) {
      if (
        !HEAVY_NAMES.every((name) =>
          STORED_TERMS.every((term) => Object.hasOwn(table.arrays, `${name} ${quark} ${term}`)),
        )
      )
        continue;
      const stored = HEAVY_NAMES.map((name) =>
        STORED_TERMS.map((term) => matricesOf(`${name} ${quark} ${term}`, q2.nodes.length, size)),
      );
      for (const [j, at] of q2.nodes.entries()) {
        this.heavyWeights.get(`${quark} ${at}`, () =>
          stored.map((terms) => Object.fromEntries(STORED_TERMS.map((term, k) => [term, terms[k][j]]))),
        );
      }
    }
  }
}

/** The LO weights of linear interpolation in closed form, as [node in][node out]. Botje, QCDNUM16, eqs. 33 and 34. */
export function analyticWeights(
  { edges: x, size, stride }: TriangularGrid,
  part: SplittingPart,
  nf: number,
): Float64Array {
  const data = P0[part] ?? {};
  const {
    plus: [cusp = 0],
    delta,
  } = kernelOf(data, nf);
  // The regular part is Σ c[k] z^(k-1).
  const c = [0, 1, 2, 3].map((k) => (data.regular?.[1]?.[k] ?? 0) + nf * (data.regular?.nf?.[k] ?? 0));
  /** ∫ dz z^shift × the regular part. */
  const moment = (shift: number, u: number, v: number): number =>
    c.reduce(
      (sum, value, k) =>
        sum + value * (k + shift === 0 ? Math.log(v / u) : (v ** (k + shift) - u ** (k + shift)) / (k + shift)),
      0,
    );
  const matrix = new Float64Array(stride * stride);
  for (let out = 0; out < size; out++) {
    for (let i = out; i < size; i++) {
      // Between the nodes i and i + 1, the upper one has the weight t = slope (v/z - 1), and the lower one 1 - t.
      const [u, v] = [x[out] / x[i + 1], x[out] / x[i]];
      const slope = u / (v - u);
      const pole = i === out ? 0 : cusp * Math.log((1 - u) / (1 - v));
      const upper = slope * (v * (moment(-1, u, v) + cusp * Math.log(v / u) + pole) - moment(0, u, v) - pole);
      const local = i === out ? delta + cusp * Math.log(1 - u) : 0;
      matrix[i * stride + out] += moment(0, u, v) + pole - upper + local;
      if (i + 1 < size) matrix[(i + 1) * stride + out] += upper;
    }
  }
  return matrix;
}
