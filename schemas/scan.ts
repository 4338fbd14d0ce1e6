import * as z from 'zod';
import { count, keyword, labelSchema, limitsSchema } from './common.js';
import { section } from './fill-card.js';
import { rebuiltSchema } from './results.js';

const number = z.number();
const numbers = z.array(number);
const setName = z.union([z.string(), z.int()], { error: 'it must be the name, the path or the ID of a PDF set' });
const WORDS = new Map([
  ['yes', true],
  ['on', true],
  ['no', false],
  ['off', false],
]);
const flag = z.preprocess((value) => WORDS.get(String(value).toLowerCase()) ?? value, z.boolean());

/** A list, or its one entry. */
function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess((value) => (Array.isArray(value) || value === undefined ? value : [value]), z.array(item).min(1));
}

/** What is taken of a grid. At the top of a card they hold for every grid. */
const selectionFields = {
  orders: z
    .union([z.string(), z.array(count)], { error: 'it must be an accuracy such as NLO QCD, or a list of indices' })
    .optional(),
  channels: listOf(z.union([z.string(), count])).optional(),
  bins: listOf(count).optional(),
  include: listOf(z.string()).optional(),
  muR: z.string().optional(),
  muF: z.string().optional(),
  flavours: number.optional(),
  rebuild: flag.optional(),
  alphasFrom: count.optional(),
  assumeUnfolded: flag.optional(),
  ignoreCoupling: flag.optional(),
};

const planeAxis = z.union([numbers, z.strictObject({ min: number, max: number, points: number }).partial()]);

/** The card of `gridfold scan` and `gridfold plot`. Paths count from the card. */
export const scanCardSchema = z.strictObject({
  kind: keyword(['scan']).optional(),
  title: section(z.union([z.string(), number], { error: 'it must be text' })),
  grids: z.record(
    z.string(),
    z.preprocess(
      (value) => (typeof value === 'string' ? { file: value } : value),
      z.strictObject({
        file: z.string(),
        /** The hadrons of an APPLgrid file. */
        beams: z.array(z.int()).optional(),
        fixedPdfs: z.array(setName.nullable()).optional(),
        scaleGroup: z.union([z.string(), number]).optional(),
        ...selectionFields,
      }),
    ),
  ),
  pdfs: listOf(setName).optional(),
  observables: section(
    z.record(
      z.string(),
      z.preprocess(
        (value) => (typeof value === 'string' ? { formula: value } : value),
        z.strictObject({ formula: z.string(), label: z.string().optional(), unit: z.string().optional() }),
      ),
    ),
  ),
  xiR: number.optional(),
  xiF: number.optional(),
  xiA: number.optional(),
  scales: z
    .union([z.literal([1, 3, 7, 9, 17, 27]), z.array(numbers.min(2).max(3)).min(1)], {
      error: 'it must be 1, 3, 7, 9, 17, 27, or a list of points such as [2, 0.5]',
    })
    .optional(),
  scaleError: keyword(['envelope', 'covariance']).optional(),
  plane: z
    .union([flag, number, z.strictObject({ xiR: planeAxis, xiF: planeAxis }).partial()], {
      error: 'it must be true, a number of points, or the axes xiR and xiF',
    })
    .optional(),
  pdfErrors: z
    .union(
      [flag, z.strictObject({ confidenceLevel: z.union([number, keyword(['native'])]), percentiles: flag }).partial()],
      {
        error: 'it must be true, false, or hold confidenceLevel and percentiles',
      },
    )
    .optional(),
  alphas: section(z.strictObject({ series: listOf(setName), delta: number.optional() })),
  byOrder: flag.optional(),
  byChannel: flag.optional(),
  covariance: flag.optional(),
  ...selectionFields,
  $schema: z.string().optional(),
});

export const TEXT_KEYS: ReadonlySet<string> = new Set([
  'title',
  'file',
  'pdfs',
  'fixedPdfs',
  'series',
  'observables',
  'muR',
  'muF',
  'scaleGroup',
  '$schema',
]);

const sides = z.strictObject({ plus: number.nonnegative(), minus: number.nonnegative() });
/** Null where a denominator is zero. */
const quotient = number.nullable();
const point = z.strictObject({ xiR: number, xiF: number, xiA: number });
const matrix = z.array(numbers);

/** One bin with one PDF. */
const resultSchema = z.strictObject({
  value: number,
  scaleError: sides.optional(),
  /** At each of `scalePoints`, with all grids varied together. */
  scaleValues: numbers.optional(),
  pdfError: sides.optional(),
  alphasError: sides.optional(),
  /** Those three in quadrature. */
  totalError: sides.optional(),
  /** For each of the observable's `orders`: the result up to there, and its ratio to the leading order and to the one before. */
  orders: z
    .array(z.strictObject({ value: quotient, scaleError: sides.optional(), kFactor: quotient, step: quotient }))
    .optional(),
  channels: z.array(z.strictObject({ value: number, share: quotient, pull: quotient.optional() })).optional(),
  /** Against the first PDF. */
  ratio: quotient.optional(),
  pull: quotient.optional(),
  /** [xiF][xiR], for the first PDF. */
  plane: z.array(z.array(quotient)).optional(),
});

const observableSchema = z.strictObject({
  name: z.string(),
  /** A grid has none. */
  formula: z.string().optional(),
  dimensions: z.array(labelSchema),
  quantity: labelSchema,
  rebuilt: rebuiltSchema.optional(),
  orders: z.array(z.string()).optional(),
  channels: z.array(z.strictObject({ index: count, name: z.string() })).optional(),
  /** `results` has an entry for each of `pdfs`. */
  bins: z.array(
    z.strictObject({
      index: count,
      limits: z.array(limitsSchema.element),
      normalisation: number,
      results: z.array(resultSchema),
    }),
  ),
});

/** What `scan` returns and `gridfold scan --json` prints. */
export const scanResultSchema = z.strictObject({
  title: z.string().optional(),
  pdfs: z.array(z.strictObject({ name: z.string(), confidenceLevel: number.optional() })),
  xi: point,
  scalePoints: z.array(point).optional(),
  scaleError: z.enum(['envelope', 'covariance']).optional(),
  plane: z.strictObject({ xiR: numbers, xiF: numbers }).optional(),
  /** The coupling at the mass of the Z: that of the first PDF, its error, and that of each member of the series. */
  alphas: z
    .strictObject({
      value: number,
      delta: number,
      series: z.array(z.strictObject({ name: z.string(), value: number })),
    })
    .optional(),
  observables: z.array(observableSchema),
  /** For each PDF. Rows and columns run over the bins of all observables, in their order. */
  covariance: z
    .array(
      z.strictObject({ scale: matrix.optional(), pdf: matrix.optional(), alphas: matrix.optional(), total: matrix }),
    )
    .optional(),
  extrapolated: z.boolean(),
  warnings: z.array(z.strictObject({ code: z.string(), message: z.string() })),
});

export type ScanCard = z.output<typeof scanCardSchema>;
export type ScanResult = z.output<typeof scanResultSchema>;
export type ScanObservable = z.output<typeof observableSchema>;
export type ScanValue = z.output<typeof resultSchema>;
export type Sides = z.output<typeof sides>;

export const PUBLISHED = { 'scan-card': scanCardSchema, 'scan-result': scanResultSchema };
