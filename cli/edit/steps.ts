import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type * as Toolbox from '../../entries/toolbox.js';
import { invalidArgument } from '../../src/errors.js';
import type { Grid } from '../../src/grid/grid.js';
import type { WarningHandler } from '../../src/warnings.js';
import {
  indicesArgument,
  listArgument,
  numberArgument,
  numbersArgument,
  ordersArgument,
  wholeArgument,
} from '../arguments.js';
import { choiceArgument, entriesArgument, labelArgument, limitsArgument, pairArgument } from './values.js';

export interface Context {
  readonly tools: typeof Toolbox;
  readonly assumeUnfolded?: boolean;
  readonly flavours?: number;
  readonly kName?: string;
  readonly kOrders?: number[] | string;
  readonly onWarning: WarningHandler;
}

export type Step = (grid: Grid, context: Context) => Grid | Promise<Grid>;

/** An option of `gridfold edit`. Its text is parsed at once, so that a slip shows before any file is read. */
export interface EditOption {
  readonly flags: string;
  readonly help: string;
  readonly parse: (text: string) => Step;
}

function option<T>(
  flags: string,
  help: string,
  parse: (text: string) => T,
  apply: (grid: Grid, value: T, context: Context) => Grid | Promise<Grid>,
): EditOption {
  return {
    flags,
    help,
    parse(text) {
      const value = parse(text);
      return (grid, context) => apply(grid, value, context);
    },
  };
}

function indexed<T>(example: string, parse: (text: string) => T): (text: string) => [number, T] {
  return (text) => {
    const [index, rest] = pairArgument(text, example);
    return [wholeArgument(index), parse(rest)];
  };
}

/** A list of numbers, or else the name of a file. */
function factorsArgument(text: string): number[] | string {
  try {
    return existsSync(text) ? text : numbersArgument(text);
  } catch (error) {
    if (text.includes(',')) throw error;
    return text;
  }
}

async function kFactors(
  grid: Grid,
  given: number[] | string,
  { tools, kName, kOrders }: Context,
  optional: boolean,
): Promise<Grid> {
  const name = kName ?? (typeof given === 'string' ? basename(given).replace(/\.\w+$/, '') : undefined);
  return tools.applyKFactors(grid, typeof given === 'string' ? tools.readKFactors(given) : given, {
    name,
    orders: kOrders,
    optional,
  });
}

async function integrate(
  grid: Grid,
  [convolution, name]: [number, string],
  { tools, assumeUnfolded, onWarning }: Context,
): Promise<Grid> {
  const set = await (await import('../../src/sets/pdf-sets.js')).loadPdfSet(name, { onWarning });
  return tools.integrateOut(grid, convolution, set.member(), { assumeUnfolded, onWarning });
}

function relabel(grid: Grid, limits: [number, number][][], { tools }: Context): Grid {
  return tools.relabelBins(
    grid,
    limits.map((own, bin) => ({ limits: own, normalisation: grid.bins[bin]?.normalisation ?? 1 })),
  );
}

function label(grid: Grid, [axis, text]: [string, string], { tools }: Context): Grid {
  const { dimensions, value } = grid.labels;
  const d = ['y', ...dimensions.map((_, k) => `x${k + 1}`)].indexOf(axis.toLowerCase()) - 1;
  if (d < -1) throw invalidArgument(`The grid has no label ${axis}. Choose y, or from x1 to x${dimensions.length}.`);
  return tools.setProperties(grid, {
    labels:
      d < 0
        ? { dimensions, value: labelArgument(text) }
        : { dimensions: dimensions.with(d, labelArgument(text)), value },
  });
}

const asText = (text: string): string => text;
const normalisationsArgument = (text: string): number[] | 'width' =>
  /^\s*widths?\s*$/i.test(text) ? 'width' : numbersArgument(text);

/** By their heading in the help. */
export const EDIT_OPTIONS: Record<string, readonly EditOption[]> = {
  'Weights:': [
    option('--scale <factor>', 'multiply all', numberArgument, (grid, factor, { tools }) =>
      tools.scaleGrid(grid, factor),
    ),
    option('--scale-by-bin <list>', 'a factor for each bin', numbersArgument, (grid, list, { tools }) =>
      tools.scaleByBin(grid, list),
    ),
    option('--scale-by-order <list>', 'a factor for each order', numbersArgument, (grid, list, { tools }) =>
      tools.scaleByOrder(grid, list),
    ),
    option(
      '--k-factors <list or file>',
      'multiply each bin, and keep the factors by name',
      factorsArgument,
      (grid, given, context) => kFactors(grid, given, context, false),
    ),
    option(
      '--optional-k-factors <list or file>',
      'store them for convolve --include',
      factorsArgument,
      (grid, given, context) => kFactors(grid, given, context, true),
    ),
    option('--include <name>', 'make an optional term a fixed part', asText, (grid, name, { tools }) =>
      tools.includeTerms(grid, [name]),
    ),
  ],
  'Bins:': [
    option('--delete-bins <list>', 'as in 0,2-4', indicesArgument, (grid, list, { tools }) =>
      tools.deleteBins(grid, list),
    ),
    option('--keep-bins <list>', 'just these, in this order', indicesArgument, (grid, list, { tools }) =>
      tools.keepBins(grid, list),
    ),
    option('--merge-bins <list>', 'make one of adjoining bins', indicesArgument, (grid, list, { tools, onWarning }) =>
      tools.mergeBins(grid, list, { onWarning }),
    ),
    option(
      '--relabel-bins <limits>',
      'new edges 0,1,2 or limits "66:116,0:1;66:116,1:2"; the results stay',
      limitsArgument,
      relabel,
    ),
    option(
      '--normalisations <list>',
      'one for all bins, one for each, or "width"',
      normalisationsArgument,
      (grid, given, { tools }) =>
        tools.setNormalisations(grid, given !== 'width' && given.length === 1 ? given[0] : given),
    ),
  ],
  'Orders and channels:': [
    option('--delete-orders <list>', 'indices, or an accuracy such as LO', ordersArgument, (grid, list, { tools }) =>
      tools.deleteOrders(grid, list),
    ),
    option(
      '--keep-orders <list>',
      'indices, or an accuracy such as "NLO QCD"',
      ordersArgument,
      (grid, list, { tools }) => tools.keepOrders(grid, list),
    ),
    option(
      '--rewrite-order <index=powers>',
      'new powers of alpha_s, alpha, LR, LF and LA, as in 1=2,0,1',
      indexed('1=2,0,1', (text) => text.split(',').map(wholeArgument)),
      (grid, [index, powers], { tools }) => tools.rewriteOrder(grid, index, powers),
    ),
    option(
      '--store-logarithms',
      'rebuild the missing scale logarithms, and store them as orders',
      asText,
      (grid, _, { tools, flavours, onWarning }) => tools.storeLogarithms(grid, { flavours, onWarning }),
    ),
    option('--delete-logarithms', 'keep the central weights alone', asText, (grid, _, { tools }) =>
      tools.deleteLogarithms(grid),
    ),
    option('--delete-channels <list>', 'indices or names', listArgument, (grid, list, { tools }) =>
      tools.deleteChannels(grid, list),
    ),
    option('--keep-channels <list>', 'just these, in this order', listArgument, (grid, list, { tools }) =>
      tools.keepChannels(grid, list),
    ),
    option(
      '--rewrite-channel <index=partons>',
      'as in "0=(2,-1) + 0.5 (4,-3)"',
      indexed('"0=(2,-1)"', entriesArgument),
      (grid, [index, entries], { tools }) => tools.rewriteChannel(grid, index, entries),
    ),
    option('--split-channels', 'a channel for each tuple of partons', asText, (grid, _, { tools }) =>
      tools.splitChannels(grid),
    ),
    option(
      '--basis <name>',
      'pdg or evolution',
      (text) => choiceArgument(text, ['pdg', 'evolution']),
      (grid, basis, { tools }) => tools.changeBasis(grid, basis),
    ),
  ],
  'Convolutions and scales:': [
    option(
      '--conjugate <k>',
      'put the antiparticle in convolution k: 0 is the first beam, 1 the second',
      wholeArgument,
      (grid, k, { tools, assumeUnfolded }) => tools.conjugateBeam(grid, k, { assumeUnfolded }),
    ),
    option(
      '--conjugate-with-channels <k>',
      'the same, with its partons conjugated too, so that the results stay',
      wholeArgument,
      (grid, k, { tools }) => tools.conjugateBeam(grid, k, { keepResults: true }),
    ),
    option(
      '--integrate <k=set>',
      'fold convolution k with a set, and keep the others',
      indexed('1=CT10nlo', asText),
      integrate,
    ),
    option('--mu-r <form>', 'the default form of muR in a flexible-scale grid', asText, (grid, muR, { tools }) =>
      tools.setScaleForms(grid, { muR }),
    ),
    option('--mu-f <form>', 'that of muF', asText, (grid, muF, { tools }) => tools.setScaleForms(grid, { muF })),
  ],
  'Description:': [
    option(
      '--set <key=text>',
      'set a key of the metadata',
      (text) => pairArgument(text, 'arxiv=1505.07024'),
      (grid, [key, text], { tools }) => tools.setMetadata(grid, { [key]: text }),
    ),
    option('--unset <key>', 'take one away', asText, (grid, key, { tools }) =>
      tools.setMetadata(grid, { [key]: null }),
    ),
    option(
      '--label <axis=text>',
      'of the value y, or of a dimension x1, x2, ..., as in "x1=pT [GeV]"',
      (text) => pairArgument(text, '"x1=pT [GeV]"'),
      label,
    ),
    option('--energy <GeV>', 'the energy of the collision', numberArgument, (grid, energy, { tools }) =>
      tools.setProperties(grid, { energy }),
    ),
    option(
      '--events <n>',
      'the events over which the weights are an average',
      numberArgument,
      (grid, events, { tools }) => tools.setProperties(grid, { events }),
    ),
    option(
      '--folded <yes or no>',
      'correct the mark',
      (text) => choiceArgument(text, ['yes', 'no']),
      (grid, word, { tools }) => tools.setProperties(grid, { folded: word === 'yes' }),
    ),
  ],
};
