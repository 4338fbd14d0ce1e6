import { SettingError } from '../../src/errors.js';
import type { XGrid } from '../../src/evolution/dglap/x-grid.js';
import { disGrid } from '../../src/evolution/dis/batch.js';
import { type DisCell, limitsOf, pointsOf, widthOf } from '../../src/evolution/dis/cells.js';
import { disLabel } from '../../src/evolution/dis/label.js';
import { type Part, type Piece, piecesOf } from '../../src/evolution/dis/pieces.js';
import { DIS_KEYS, Dis, type DisSettings } from '../../src/evolution/dis/settings.js';
import { createGrid } from '../../src/grid/create-grid.js';
import type { Bin, Block, Channel, Grid, Order } from '../../src/grid/grid.js';
import { PARTONS } from '../../src/pdf/error-measure.js';
import { knotTableOf } from '../../src/pdf/knot-table.js';
import type { Pdf } from '../../src/pdf/pdf.js';
import { VERSION } from '../../src/version.js';
import { emitWarning } from '../../src/warnings.js';
import { refuseUnknownKeys } from '../../src/wording.js';

export interface DisGridSettings extends DisSettings {
  readonly description?: string;
  /** A member of a set, whose knots become the nodes. The grid is then larger, and has no error for that set. */
  readonly knots?: Pdf;
}

const KEYS = new Set([...DIS_KEYS, 'description', 'knots']);
const DIMENSIONS = [
  { name: 'x', unit: '' },
  { name: 'Q2', unit: 'GeV^2' },
  { name: 'y', unit: '' },
];

const orderKey = ({ power, logR, logF }: Part): number => 9 * power + 3 * logR + logF;

/** The points of a bin at one scale become one piece, whose weights all stand on the shared nodes. */
function mergedInBins(
  pieces: readonly Piece[],
  grid: XGrid,
  cellOf: readonly number[],
  shares: readonly number[],
): Piece[] {
  const merged = new Map<string, { piece: Piece; parts: Map<string, Part> }>();
  for (const piece of pieces) {
    const key = `${cellOf[piece.point]} ${piece.muR2} ${piece.muF2}`;
    const { parts } = merged.get(key) ?? { parts: new Map<string, Part>() };
    merged.set(key, { piece, parts });
    const own = grid.weights(piece.x);
    for (const part of piece.parts) {
      const sum = parts.get(`${orderKey(part)} ${part.partons}`) ?? { ...part, weights: new Float64Array(grid.stride) };
      parts.set(`${orderKey(part)} ${part.partons}`, sum);
      for (let k = 0; k < grid.size; k++)
        sum.weights[k] += shares[piece.point] * (part.weights[k] + part.weights[grid.size] * own[k]);
    }
  }
  return [...merged.values()].map(({ piece, parts }) => ({ ...piece, parts: [...parts.values()] }));
}

/** From weights of x f and powers of a, to weights of f and powers of αs. */
function blockWeights(
  { power, weights }: Part,
  nodes: Float64Array,
  normalisation: number,
): Pick<Block, 'runs' | 'weights'> {
  let [first, end] = [0, nodes.length];
  while (first < end && weights[first] === 0) first++;
  while (end > first && weights[end - 1] === 0) end--;
  const values = weights.slice(first, end);
  const factor = normalisation / (4 * Math.PI) ** power;
  for (let k = first; k < end; k++) values[k - first] *= factor * nodes[k];
  return { runs: Uint32Array.of(first, end - first), weights: values };
}

function binsOf(dis: Dis, cells: readonly DisCell[]): Bin[] {
  const { energy = 0 } = dis.settings;
  const hasY = cells.some(({ y }) => y !== undefined);
  return cells.map((cell) => {
    const { x, q2 } = cell;
    const y =
      cell.y ??
      (typeof x === 'number' && typeof q2 === 'number' && energy > 0 ? q2 / (x * energy ** 2) : ([0, 1] as const));
    return {
      limits: (hasY ? [x, q2, y] : [x, q2]).map(limitsOf),
      normalisation: dis.observable === 'differential' ? widthOf(cell) : 1,
    };
  });
}

/** A grid with a bin for each point or bin, with its orders and the logarithms of both scales. */
export function fillDisGrid(settings: DisGridSettings, cells: readonly DisCell[]): Grid {
  refuseUnknownKeys(settings, KEYS, 'fillDisGrid');
  const { description, onWarning = emitWarning, order, energy } = settings;
  const dis = new Dis(settings);
  for (const message of dis.notes) onWarning({ code: 'APPROXIMATE', message });
  const { points, cellOf, shares } = pointsOf(cells, settings);
  if (settings.knots && !knotTableOf(settings.knots))
    throw new SettingError(['knots'], 'must be a member of a tabulated set');
  const grid = disGrid(
    settings,
    points.map(({ x }) => x),
    settings.knots,
  );
  const all = piecesOf(dis, grid, points, true);
  const inBin = ({ point }: Piece): boolean => shares[point] !== 1;
  const pieces = [...all.filter((piece) => !inBin(piece)), ...mergedInBins(all.filter(inBin), grid, cellOf, shares)];
  const twoScales = pieces.some(({ muR2, muF2 }) => muR2 !== muF2);
  const keys = [...new Set([0, ...pieces.flatMap(({ parts }) => parts.map(orderKey))])].sort((a, b) => a - b);
  const alpha = dis.observable === 'differential' ? 2 : 0;
  const orders = keys.map(
    (key): Order => ({
      alphas: Math.floor(key / 9),
      alpha,
      logXiR: Math.floor(key / 3) % 3,
      logXiF: key % 3,
      logXiA: 0,
    }),
  );
  const bins = binsOf(dis, cells);
  const channels: Channel[] = [];
  const channelOf = new Map<number, number>();
  const blocks = pieces.flatMap((piece) => {
    const { point, x, muR2, muF2, parts } = piece;
    // A point's own x is a node too, which holds the leading order exactly.
    const xNodes = inBin(piece) ? grid.x : Float64Array.of(...grid.x, x);
    const nodes = [...(twoScales ? [muR2, muF2] : [muF2]).map((scale) => Float64Array.of(scale)), xNodes];
    const bin = cellOf[point];
    return parts.flatMap((part): Block[] => {
      const mask = part.partons.reduce((sum, k) => sum + 2 ** k, 0);
      if (!channelOf.has(mask))
        channelOf.set(
          mask,
          channels.push({ entries: part.partons.map((k) => ({ pids: [PARTONS[k]], factor: 1 })) }) - 1,
        );
      const { runs, weights } = blockWeights(part, xNodes, bins[bin].normalisation);
      return weights.length === 0
        ? []
        : [{ bin, order: keys.indexOf(orderKey(part)), channel: channelOf.get(mask) as number, nodes, runs, weights }];
    });
  });
  const flavours = new Set(pieces.map(({ muF2 }) => dis.flavours.at(muF2)));
  const value = disLabel(settings);
  return createGrid({
    bins,
    orders,
    channels: channels.length > 0 ? channels : [{ entries: [{ pids: [PARTONS[6]], factor: 1 }] }],
    blocks,
    convolutions: [{ type: dis.observable === 'xg1' ? 'polarised-pdf' : 'pdf', hadron: 2212 }],
    scales: twoScales
      ? { axes: 2, renormalisation: { axis: 0 }, factorisation: { axis: 1 }, names: ['muR2', 'muF2'] }
      : {},
    labels: { dimensions: DIMENSIONS.slice(0, bins[0].limits.length), value },
    energy,
    flavours: flavours.size === 1 ? [...flavours][0] : undefined,
    flavourThresholds: flavours.size > 1 ? dis.flavours.thresholds : undefined,
    metadata: {
      process: 'dis',
      ...(description && { description }),
      ...(dis.notes.length > 0 && { approximation: dis.notes.join(' ') }),
    },
    provenance: { history: [`${order} DIS ${value.name}, filled by gridfold ${VERSION}`] },
  });
}
