import { corruptFile, UnsupportedError } from '../../errors.js';
import { DEFAULT_SCALE_AXIS, DEFAULT_X_AXIS, type XAxisSettings } from '../../grid/axis-settings.js';
import type { Block } from '../../grid/grid.js';
import { AxisMap, equalSteps, reweightingAt } from '../../grid/maps.js';
import { multiplyAlongAxes, toSparse } from '../../grid/sparse.js';
import { quote } from '../../wording.js';
import type { Objects } from './objects.js';

/** Each of APPLgrid's maps of x is one of ours, times a constant. */
const X_MAPS = new Map<string, [XAxisSettings['map'], number]>([
  ['f', ['logit', 1]],
  ['f0', ['log', 1]],
  ['f1', ['sqrt-log', 1]],
  ['f2', ['log-linear', 1]],
  ['f3', ['sqrt-log', Math.sqrt(Math.LN10)]],
  ['f4', ['log', Math.LN10]],
]);
const LAMBDA2 = DEFAULT_SCALE_AXIS.lambda ** 2;
const MOST_NODES = 100_000;
/** Places in the list `Parameters`. An axis is its number of nodes, and its first and last node. */
const AT = { y1: 0, y2: 3, tau: 7, a: 11, channels: 12, reweight: 13, symmetrised: 14, dis: 16, lambda2: 17 };

/** The weights of one order and bin, for each channel. */
export interface Subgrid {
  readonly symmetrised: boolean;
  readonly hadrons: number;
  readonly arrays: readonly Pick<Block, 'nodes' | 'runs' | 'weights'>[];
}

/** Reads the objects under `folder`, and multiplies the weights by `factor`. */
export function readSubgrid(objects: Objects, folder: string, channels: number, factor: number): Subgrid {
  const { file } = objects;
  const refuse = (what: string): never => {
    throw new UnsupportedError('UNSUPPORTED', `${file}: ${folder} has ${what}, which cannot be read.`);
  };
  const parameters = objects.numbers(`${folder}/Parameters`);
  const shape = [AT.tau, AT.y1, AT.y2].map((at) => Math.round(parameters[at]));
  if (!shape.every((count) => count >= 1 && count <= MOST_NODES) || Math.round(parameters[AT.channels]) !== channels)
    throw corruptFile(
      file,
      `${folder} has ${shape.join(' x ')} nodes and ${parameters[AT.channels]} channels, and its channel set has ${channels}`,
    );
  const [name] = objects.texts(`${folder}/Transform`);
  const [map, unit] = X_MAPS.get(name) ?? refuse(`the map ${quote(name)} of x`);
  const [scaleMap] = objects.has(`${folder}/QTransform`) ? objects.texts(`${folder}/QTransform`) : ['h0'];
  if (scaleMap !== 'h0') refuse(`the map ${quote(scaleMap)} of the scale`);
  const lambda2 = parameters[AT.lambda2] || LAMBDA2;
  if (lambda2 !== LAMBDA2) refuse(`a map of the scale with Lambda^2 = ${lambda2}`);
  const hadrons = parameters[AT.dis] ? 1 : 2;
  if (hadrons === 1 && shape[2] !== 1) refuse(`one hadron, but ${shape[2]} nodes for a second`);

  const maps = [new AxisMap(DEFAULT_SCALE_AXIS), new AxisMap({ ...DEFAULT_X_AXIS, map, a: parameters[AT.a] })];
  const nodes = [AT.tau, AT.y1, AT.y2]
    .slice(0, 1 + hadrons)
    .map((at, axis) =>
      equalSteps(parameters[at + 1], parameters[at + 2], shape[axis]).map((mapped) =>
        axis === 0 ? maps[0].inverse(mapped) : maps[1].inverse(unit * mapped),
      ),
    );
  const factors = nodes.map((axis, k) =>
    k === 0 ? axis.map(() => factor) : reweightingAt(axis, Boolean(parameters[AT.reweight])),
  );
  const arrays = Array.from({ length: channels }, (_, channel) => {
    const array = toSparse(objects.weights(`${folder}/weight[${channel}]`, shape), shape[hadrons]);
    multiplyAlongAxes(array, factors);
    return { nodes, ...array };
  });
  return { symmetrised: Boolean(parameters[AT.symmetrised]), hadrons, arrays };
}
