import * as z from 'zod';
import { keyword } from './common.js';
import { accuracyFields, theoryFields } from './evolution-card.js';
import { section } from './fill-card.js';
import { DIS_OBSERVABLES, EXCHANGES, HEAVY_APPROXIMATIONS, LEPTONS, OUTSIDE_CHOICES, TARGETS } from './qcd-names.js';

const number = z.number();
const numbers = z.array(number);
const extent = z.union([number, z.tuple([number, number])], {
  error: 'it must be a number, or the two limits of a bin',
});
const linearForm = section(z.strictObject({ a: number, b: number }).partial());
const heavyTable = z.strictObject({ eta: numbers, xi: numbers, values: z.array(numbers) });
const heavyFunction = z.union([z.string(), number, heavyTable], {
  error: 'it must be a formula of z, xi and eta, or a table',
});
const heavyTerms = z
  .strictObject({ born: heavyFunction, gluon: heavyFunction, singlet: heavyFunction, light: heavyFunction })
  .partial();
const pdfName = z.union([z.string(), z.int()], { error: 'it must name a PDF set, or the card of an evolution' });

/** People write the squared scale in either case. */
function withSmallQ<T>(schema: z.ZodType<T>): z.ZodType<T> {
  const renamed = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null || !('Q2' in value) || 'q2' in value) return value;
    const { Q2, ...rest } = value;
    return { ...rest, q2: Q2 };
  };
  return z.preprocess(renamed, schema);
}

/** A point is `{x, q2, y}` or `[x, q2, y]`; y may be left out. */
const cell = z.preprocess(
  (value) => (Array.isArray(value) && value.length <= 3 ? { x: value[0], q2: value[1], y: value[2] } : value),
  withSmallQ(z.strictObject({ x: extent, q2: extent, y: extent.optional() })),
);

export const disFields = {
  observable: keyword(DIS_OBSERVABLES),
  order: theoryFields.order.optional(),
  exchange: z
    .union([keyword(EXCHANGES), z.record(z.string(), number)], {
      error: `it must be one of ${EXCHANGES.join(', ')}, or coefficients by PDG id`,
    })
    .optional(),
  lepton: keyword(LEPTONS).optional(),
  polarisation: number.optional(),
  target: z
    .union([keyword(TARGETS), number], { error: `it must be one of ${TARGETS.join(', ')}, or the share of protons` })
    .optional(),
  energy: number.optional(),
  electroweak: section(
    z.strictObject({ alpha: number, sin2w: number, mZ: number, mW: number, fermi: number }).partial(),
  ),
  masses: theoryFields.masses,
  nf: theoryFields.nf,
  matchAt: theoryFields.matchAt,
  muF2: linearForm,
  muR2: linearForm,
  heavy: section(
    z
      .strictObject({
        c: number,
        b: number,
        only: z.boolean(),
        approximation: keyword(HEAVY_APPROXIMATIONS),
        coefficients: z.strictObject({ F2: heavyTerms, FL: heavyTerms }).partial(),
        q2Min: number,
        muF2: linearForm,
        muR2: linearForm,
      })
      .partial(),
  ),
  grid: accuracyFields.grid,
};

/** The card of `gridfold dis`, and of `gridfold fill` for a DIS grid. */
export const disCardSchema = z.strictObject({
  kind: keyword(['dis']).optional(),
  description: section(z.string()),
  ...disFields,
  points: z.array(cell).min(1),
  pdf: pdfName.optional(),
  knots: pdfName.optional(),
  outside: keyword(OUTSIDE_CHOICES).optional(),
  $schema: z.string().optional(),
});

const splineAxis = z.union([number, numbers, z.strictObject({ min: number, max: number, nodes: number.optional() })], {
  error: 'it must be a list of nodes, a min and a max, or a fixed number',
});

/** The card of `gridfold spline make`: of a formula, or of a structure function. */
export const splineCardSchema = withSmallQ(
  z.strictObject({
    kind: keyword(['spline']).optional(),
    description: section(z.string()),
    formula: z.union([z.string(), number]).optional(),
    structure: z.strictObject(disFields).optional(),
    pdf: pdfName.optional(),
    x: splineAxis.optional(),
    q2: splineAxis.optional(),
    thresholds: numbers.optional(),
    energy: number.optional(),
    tolerance: number.optional(),
    metadata: section(
      z.record(z.string(), z.union([z.string(), number, z.boolean()]).transform(String).pipe(z.string())),
    ),
    $schema: z.string().optional(),
  }),
);

export type DisCard = z.output<typeof disCardSchema>;
export type DisFields = z.output<z.ZodObject<typeof disFields>>;

export const TEXT_KEYS: ReadonlySet<string> = new Set([
  'description',
  'pdf',
  'knots',
  'formula',
  'metadata',
  '$schema',
]);

export const PUBLISHED = { 'dis-card': disCardSchema, 'spline-card': splineCardSchema };
