import type { Prediction } from '../schemas/results.js';
import { invalidArgument } from '../src/errors.js';
import { checkedGrid } from '../src/grid/create-grid.js';
import type { Grid, Label } from '../src/grid/grid.js';
import { describeOrder } from '../src/grid/orders.js';
import type { Pdf } from '../src/pdf/pdf.js';
import { PdfSet } from '../src/pdf/pdf-set.js';
import { probePdfs } from '../src/pdf/probe.js';
import { toyPdf } from '../src/pdf/toy.js';
import type { UncertaintyOptions } from '../src/pdf/uncertainty.js';
import { emitWarning, type Warning } from '../src/warnings.js';
import { refuseUnknownKeys } from '../src/wording.js';
import { startFolding } from './convolve.js';
import type { Convolutions, Folding } from './folding.js';
import { CONVOLVE_ALL_KEYS, type ConvolveAllOptions } from './options.js';
import type { Part } from './selection.js';

export interface PredictOptions extends ConvolveAllOptions {
  /** The member of every set. Default: the one that each set was asked for by, usually 0. */
  readonly member?: number;
  /** Adds the PDF error, at one standard deviation unless its options say otherwise. */
  readonly pdfErrors?: boolean | UncertaintyOptions;
  /** Gives the sum over each bin, not divided by its normalisation. */
  readonly integrated?: boolean;
}

type PredictedBin = Prediction['bins'][number];
/** Asks for a convolution. What it returns gives the result, once the weights have been folded. */
type Fold = (members: readonly (readonly Pdf[])[], extra?: ConvolveAllOptions) => () => Convolutions;

const KEYS = new Set([...CONVOLVE_ALL_KEYS, 'member', 'pdfErrors', 'integrated']);
const TOY: Warning = {
  code: 'TOY_PDF',
  message: 'The PDF is a toy (the Les Houches input, not evolved): the numbers and their scale band are not physical.',
};

const PROBE: Warning = { code: 'TOY_PDF', message: 'The PDF is a probe for checks: the numbers are not physical.' };

export function toyWarnings(pdfs: readonly Pdf[]): Warning[] {
  return [...(pdfs.includes(toyPdf) ? [TOY] : []), ...(pdfs.some((pdf) => probePdfs.includes(pdf)) ? [PROBE] : [])];
}

/** The values of one bin along the other axis of a result. */
function across({ values, bins }: Convolutions, bin: number): number[] {
  return Array.from({ length: values.length / bins.length }, (_, k) => values[k * bins.length + bin]);
}

/** Each set is varied by itself, on all the beams that it serves; the errors of different sets add in quadrature. */
function pdfErrorsOf(
  fold: Fold,
  sets: readonly PdfSet[],
  centre: readonly Pdf[],
  options: UncertaintyOptions,
): (bin: number) => PredictedBin['pdfError'] {
  const uncertain = sets.filter((set, k) => set.size > 1 && sets.findIndex((other) => other.name === set.name) === k);
  const varied = (uncertain.length > 0 ? uncertain : [sets[0]]).map((set) => {
    const members = Array.from({ length: set.errors.size }, (_, member) =>
      centre.map((pdf, k) => (sets[k].name === set.name ? sets[k].member(member) : pdf)),
    );
    return { set, result: fold(members) };
  });
  return (bin) => {
    const errors = varied.map(({ set, result }) => set.uncertainty(across(result(), bin), options));
    const [plus, minus, symmetric] = (['plus', 'minus', 'symmetric'] as const).map((side) =>
      Math.hypot(...errors.map((error) => error[side])),
    );
    const { central, confidenceLevel } = errors[0];
    if (errors.some((error) => error.confidenceLevel !== confidenceLevel)) {
      throw invalidArgument(
        'The sets have different native confidence levels, so their errors cannot be added. Ask for one level.',
      );
    }
    return { plus, minus, symmetric, confidenceLevel, ...(errors.length === 1 && { central }) };
  };
}

function partName(grid: Grid, { order, channel }: Part): string {
  const names = [
    order === undefined ? [] : describeOrder(grid.orders[order]),
    channel === undefined ? [] : (grid.channels[channel].name ?? `channel ${channel}`),
  ];
  return names.flat().join(', ');
}

/** A grid does not say which of its dimensions the normalisation holds, so an integral's unit is left as a product. */
function valueLabel({ labels: { value }, bins }: Grid, { integrated, normalised }: PredictOptions): Label {
  if (normalised) return { name: `${value.name}, normalised`, unit: '' };
  if (!integrated || bins.every(({ normalisation }) => normalisation === 1)) return value;
  return { name: `${value.name} x bin size`, unit: value.unit && `${value.unit} x bin size` };
}

/** A result for people: central values with their scale and PDF errors, which are kept apart. */
export function predict(grid: Grid, pdfSets: PdfSet | readonly PdfSet[], options: PredictOptions = {}): Prediction {
  const { foldings, finish } = startPrediction(grid, pdfSets, options);
  for (const folding of foldings) folding.run();
  return finish();
}

/** The convolutions that a prediction needs, and what makes it of them once they have run. */
export function startPrediction(
  given: Grid,
  pdfSets: PdfSet | readonly PdfSet[],
  options: PredictOptions,
): { readonly foldings: readonly Folding[]; finish(): Prediction } {
  refuseUnknownKeys(options, KEYS, 'predict');
  const grid = checkedGrid(given);
  const { member, pdfErrors, integrated = false, scales, by, onWarning = emitWarning, ...common } = options;
  if (integrated && common.normalised)
    throw invalidArgument('A result is integrated or normalised, not both. Choose one.');
  const listed = [pdfSets].flat();
  if (!listed.every((set) => set instanceof PdfSet))
    throw invalidArgument('predict needs a set from loadPdfSet, or one for each convolution.');
  const single = pdfSets instanceof PdfSet;
  const centre = listed.map((set) => set.member(member));
  const warnings = new Map(toyWarnings(centre).map((warning) => [warning.message, warning]));
  const collect = (warning: Warning): void => void warnings.set(warning.message, warning);
  const foldings: Folding[] = [];
  const fold: Fold = (members, extra) => {
    const folding = startFolding(
      grid,
      single ? members.flat() : members,
      { ...common, ...extra, onWarning: collect },
      'predict',
    );
    foldings.push(folding);
    let result: Convolutions | undefined;
    return () => {
      result ??= integrated ? overWholeBins(grid, folding.result()) : folding.result();
      return result;
    };
  };
  const central = fold([centre]);
  const varied = scales === undefined || scales === 1 ? undefined : fold([centre], { scales });
  const split = by === undefined ? undefined : fold([centre], { by });
  const pdfError = pdfErrors ? pdfErrorsOf(fold, listed, centre, pdfErrors === true ? {} : pdfErrors) : undefined;
  const most = Math.max(...foldings.map(({ groups }) => groups[0].jobs.length));
  for (const folding of foldings) folding.planMembers = most;
  const finish = (): Prediction => {
    const prediction = assemble(grid, { central: central(), varied: varied?.(), split: split?.(), pdfError });
    for (const warning of warnings.values()) onWarning(warning);
    const { bins, rebuilt, backend, ...rest } = prediction;
    return {
      bins,
      dimensions: [...grid.labels.dimensions],
      quantity: valueLabel(grid, options),
      pdfs: listed.map((set) => ({ set: set.name, member: member ?? set.defaultMember })),
      ...rest,
      backend,
      extrapolated: [...warnings.values()].some(({ code }) => code === 'EXTRAPOLATED'),
      ...(rebuilt && { rebuilt }),
      warnings: [...warnings.values()],
    };
  };
  return { foldings, finish };
}

function overWholeBins(grid: Grid, result: Convolutions): Convolutions {
  const { values, bins } = result;
  return { ...result, values: values.map((value, k) => value * grid.bins[bins[k % bins.length]].normalisation) };
}

interface Results {
  readonly central: Convolutions;
  readonly varied?: Convolutions;
  readonly split?: Convolutions;
  readonly pdfError?: (bin: number) => PredictedBin['pdfError'];
}

function assemble(
  grid: Grid,
  { central, varied, split, pdfError }: Results,
): Pick<Prediction, 'bins' | 'xi' | 'scalePoints' | 'parts' | 'backend' | 'rebuilt'> {
  const bins = central.bins.map((index, bin): PredictedBin => {
    const { limits, normalisation } = grid.bins[index];
    const value = central.values[bin];
    const scaleValues = varied && across(varied, bin);
    return {
      index,
      limits: limits.map(([low, high]) => [low, high]),
      normalisation,
      value,
      ...(scaleValues && {
        scaleError: { plus: Math.max(value, ...scaleValues) - value, minus: value - Math.min(value, ...scaleValues) },
        scaleValues,
      }),
      ...(pdfError && { pdfError: pdfError(bin) }),
      ...(split && { parts: across(split, bin) }),
    };
  });
  return {
    bins,
    xi: central.points[0],
    ...(varied && { scalePoints: [...varied.points] }),
    ...(split && { parts: split.parts.map((part) => ({ ...part, name: partName(grid, part) })) }),
    backend: central.backend,
    rebuilt: varied?.rebuilt ?? central.rebuilt,
  };
}
