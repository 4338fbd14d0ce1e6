import { invalidArgument, UnsupportedError } from '../src/errors.js';
import type { Grid } from '../src/grid/grid.js';
import type { ScaleRules } from '../src/grid/logarithms.js';
import type { ScaleFactor as Factor } from '../src/grid/orders.js';
import { findForm, namedForm, type ScaleRule } from '../src/grid/scale-forms.js';
import { cellCount, shapeOf, unravel } from '../src/grid/sparse.js';
import { compileExpression } from '../src/numerics/expression/compile.js';
import { quote } from '../src/wording.js';
import type { ConvolveOptions, ScaleDefinition } from './options.js';

/** The scales of a convolution. Choices with the same key give the same plan. */
export interface ChosenScales {
  readonly rules: ScaleRules;
  readonly key: string;
  readonly redefined: readonly Factor[];
}

const NONE: readonly Factor[] = [];
const knownNodes = new WeakMap<Grid, readonly (readonly number[])[]>();

/** The distinct combinations of scale nodes in a grid. */
function scaleNodes(grid: Grid): readonly (readonly number[])[] {
  const known = knownNodes.get(grid);
  if (known !== undefined) return known;
  const { axes } = grid.scales;
  const distinct = new Map(grid.blocks.map(({ nodes }) => [nodes.slice(0, axes).join(';'), nodes.slice(0, axes)]));
  const index = new Int32Array(axes);
  const all = [...distinct.values()].flatMap((nodes) =>
    Array.from({ length: cellCount(shapeOf(nodes)) }, (_, position) => {
      unravel(position, shapeOf(nodes), index);
      return nodes.map((axis, k) => axis[index[k]]);
    }),
  );
  knownNodes.set(grid, all);
  return all;
}

function squared(name: string, scale: (mu1: number, mu2: number) => number): (nodes: ArrayLike<number>) => number {
  return (nodes) => {
    const [mu1, mu2] = [Math.sqrt(nodes[0]), Math.sqrt(nodes[1] ?? nodes[0])];
    const mu = scale(mu1, mu2);
    if (typeof mu === 'number' && mu > 0 && mu < Infinity) return mu * mu;
    throw invalidArgument(
      `${name} is ${quote(mu)} at mu1 = ${mu1} GeV, mu2 = ${mu2} GeV. It must be a positive number of GeV.`,
    );
  };
}

function ruleOf(grid: Grid, name: string, definition: ScaleDefinition): { rule: ScaleRule; key: string } {
  if (typeof definition === 'function') {
    const rule = squared(name, definition);
    // A function is known by its values: it may be made anew for each call, or depend on a variable.
    return { rule, key: Buffer.from(Float64Array.from(scaleNodes(grid), rule).buffer).toString('latin1') };
  }
  if (typeof definition !== 'string')
    throw invalidArgument(`${name} must be the name of a form, a formula or a function, not ${quote(definition)}.`);
  const isName = findForm(definition) !== undefined || /^(?!mu[12]$)[a-z]\w*$/i.test(definition.trim());
  const rule = isName
    ? namedForm(definition, grid.scales.axes)
    : squared(name, compileExpression(definition, ['mu1', 'mu2']));
  return { rule, key: definition };
}

export function chooseScales(grid: Grid, { muR, muF }: ConvolveOptions): ChosenScales {
  if (muR === undefined && muF === undefined) return { rules: grid.scales, key: '', redefined: NONE };
  if (!grid.scales.absoluteLogarithms) {
    throw new UnsupportedError(
      'SCALE_VARIATION',
      'The forms of muR and muF are fixed in the weights of this grid; only a flexible-scale table leaves them free. Vary xiR and xiF instead.',
    );
  }
  const renormalisation = muR === undefined ? undefined : ruleOf(grid, 'muR', muR);
  const factorisation = muF === undefined ? undefined : ruleOf(grid, 'muF', muF);
  return {
    rules: {
      ...grid.scales,
      renormalisation: renormalisation?.rule ?? grid.scales.renormalisation,
      factorisation: factorisation?.rule ?? grid.scales.factorisation,
    },
    key: `;R${renormalisation?.key ?? ''};F${factorisation?.key ?? ''}`,
    redefined: [...(renormalisation ? (['xiR'] as const) : []), ...(factorisation ? (['xiF'] as const) : [])],
  };
}
