import { InputError } from '../../errors.js';
import type { Json } from '../../grid/grid.js';
import { SparseBuilder, toDense } from '../../grid/sparse.js';
import { createTable, indexAxis, requireSettings, type Table } from '../../grid/table.js';
import type { ScaleRange } from '../../pdf/pdf.js';
import { VERSION } from '../../version.js';
import { laneCount } from './basis.js';
import { type Block, FlavourOperator } from './operator.js';
import { type Patch, patchesOf } from './scale-axis.js';
import { type Theory, type TheorySettings, theoryOf } from './theory.js';
import { createXGrid, type XGrid, type XGridSettings } from './x-grid.js';

export const OPERATOR_KIND = 'evolution-operator';

/** The operators of a theory over a range of scales. In two factors they share most of their blocks. */
export interface OperatorSet {
  readonly theory: Theory;
  readonly grid: XGrid;
  readonly tolerance: number;
  readonly range: ScaleRange;
  readonly cellWidth: number;
  readonly patches: readonly Patch[];
  /** For each patch: from the input to its scale that is nearest the input, and from there to each of its stops. */
  readonly entries: readonly FlavourOperator[];
  readonly legs: readonly (readonly FlavourOperator[])[];
}

interface StoredSettings extends TheorySettings, ScaleRange {
  readonly grid: XGridSettings;
  readonly tolerance: number;
  readonly cellWidth: number;
}

/** The columns of the array `blocks`. An operator is an entry or a leg, counted patch by patch with the entry first. */
const FIELDS = ['operator', 'out', 'in', 'matrix'];

export function toOperatorTable({
  theory,
  grid,
  tolerance,
  range,
  cellWidth,
  patches,
  entries,
  legs,
}: OperatorSet): Table {
  const { size, stride } = grid;
  const places = new Map<Float64Array, number>();
  const blocks = entries
    .flatMap((entry, patch) => [entry, ...legs[patch]])
    .flatMap((operator, index) =>
      operator.blocks.flatMap((block) => {
        if (!places.has(block.matrix)) places.set(block.matrix, places.size);
        return [index, block.out, block.in, places.get(block.matrix) as number];
      }),
    );
  const builder = new SparseBuilder();
  for (const [matrix, place] of places) {
    for (let i = 0; i < size; i++)
      builder.append((place * size + i) * size, matrix, i * stride, i * stride + size, size);
  }
  const { runs, weights } = builder.finish();
  const settings: StoredSettings = { ...theory.settings, ...range, grid: grid.settings, tolerance, cellWidth };
  return createTable({
    kind: OPERATOR_KIND,
    settings: JSON.parse(JSON.stringify(settings)) as Record<string, Json>,
    axes: {
      matrix: indexAxis(places.size),
      xIn: grid.x,
      xOut: grid.x,
      q2: Float64Array.from(patches.flatMap(({ stops }) => stops.map(({ q2 }) => q2))),
      block: indexAxis(blocks.length / FIELDS.length),
      field: indexAxis(FIELDS.length),
    },
    arrays: {
      matrices: { axes: ['matrix', 'xIn', 'xOut'], values: weights, runs },
      blocks: { axes: ['block', 'field'], values: Float64Array.from(blocks) },
    },
    metadata: theory.notes.length === 0 ? {} : { approximation: theory.notes.join(' ') },
    provenance: {
      history: [`${theory.settings.order} ${theory.type} evolution operators, made by gridfold ${VERSION}`],
    },
  });
}

const unsound = (problem: string): InputError =>
  new InputError('INVALID_TABLE', `The operator table is not sound: ${problem}.`);

function matricesOf({ axes, arrays: { matrices } }: Table, { size, stride }: XGrid): Float64Array[] {
  if (matrices?.axes.join() !== 'matrix,xIn,xOut' || axes.xIn.length !== size || axes.xOut.length !== size) {
    throw unsound(`it lacks the matrices on its ${size} nodes`);
  }
  const { values, runs } = matrices;
  const dense = runs === undefined ? values : toDense({ runs, weights: values }, [axes.matrix.length, size, size]);
  return Array.from(axes.matrix, (_, k) => {
    const matrix = new Float64Array(stride * stride);
    for (let i = 0, at = k * size * size; i < size; i++, at += size)
      matrix.set(dense.subarray(at, at + size), i * stride);
    return matrix;
  });
}

export function fromOperatorTable(table: Table): OperatorSet {
  requireSettings(table, OPERATOR_KIND, {});
  const { grid: edges, tolerance, cellWidth, q2Min, q2Max, ...settings } = table.settings as unknown as StoredSettings;
  if (!(cellWidth >= 0.01 && tolerance > 0 && q2Min > 0 && q2Max >= q2Min && q2Max < Infinity))
    throw unsound('its scales are wrong');
  const [theory, grid, range] = [theoryOf(settings), createXGrid(edges), { q2Min, q2Max }];
  const patches = patchesOf(theory, range, cellWidth);
  const stops = patches.flatMap((patch) => patch.stops);
  if (stops.length !== table.axes.q2?.length || stops.some(({ q2 }, k) => Math.abs(q2 / table.axes.q2[k] - 1) > 1e-9)) {
    throw unsound('its scales are not those of its settings');
  }
  const matrices = matricesOf(table, grid);
  const lists = Array.from({ length: patches.length + stops.length }, (): Block[] => []);
  const rows = table.arrays.blocks?.values ?? [];
  for (let at = 0; at < rows.length; at += FIELDS.length) {
    const [list, matrix] = [lists[rows[at]], matrices[rows[at + 3]]];
    if (list === undefined || matrix === undefined) throw unsound(`block ${at / FIELDS.length} names what it lacks`);
    list.push({ out: rows[at + 1], in: rows[at + 2], matrix });
  }
  const isLane = (lane: number, nf: number): boolean => Number.isInteger(lane) && lane >= 0 && lane < laneCount(nf);
  const next = (from: number, to: number): FlavourOperator => {
    const blocks = lists.shift() as Block[];
    if (blocks.length > 0 && blocks.every((block) => isLane(block.in, from) && isLane(block.out, to))) {
      return new FlavourOperator(grid, from, to, blocks);
    }
    throw unsound(`an operator to ${to} flavours has wrong blocks or none`);
  };
  const parts = patches.map(({ nf, stops: own }) => [next(theory.start.nf, nf), ...own.map(() => next(nf, nf))]);
  return {
    theory,
    grid,
    tolerance,
    range,
    cellWidth,
    patches,
    entries: parts.map(([entry]) => entry),
    legs: parts.map((part) => part.slice(1)),
  };
}
