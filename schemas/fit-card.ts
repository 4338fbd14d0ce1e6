import * as z from 'zod';
import { keyword } from './common.js';
import { disFields } from './dis-card.js';
import { formulaFields, theoryFields } from './evolution-card.js';
import { section } from './fill-card.js';
import { CHI2_FORMS, ERROR_KINDS, ERROR_METHODS } from './fit-names.js';

const number = z.number();
const texts = z.union([z.string(), z.array(z.string()).min(1)], { error: 'it must be text, or a list of such' });
const kind = keyword(ERROR_KINDS);
const dis = z.strictObject(disFields).partial();

const dataEntry = z.preprocess(
  (value) => (typeof value === 'string' ? { file: value } : value),
  z.strictObject({
    file: z.string(),
    name: z.string().optional(),
    column: z.union([z.int(), z.string()]).optional(),
    errors: section(
      z.record(
        z.string(),
        z.union([kind, z.strictObject({ kind, name: z.string().optional() })], {
          error: `it must be one of ${ERROR_KINDS.join(', ')}`,
        }),
      ),
    ),
    factor: number.optional(),
    dividedByWidth: z.boolean().optional(),
    covariance: z.string().optional(),
    correlation: z.string().optional(),
    correlates: z.array(z.string()).optional(),
    cuts: section(texts),
    grid: z.string().optional(),
    gridBins: z.tuple([z.int(), z.int()]).optional(),
    orders: z.union([z.string(), z.array(z.int())]).optional(),
    photon: keyword(['refuse', 'drop']).optional(),
    dis: section(dis),
  }),
);

const parameter = z.union(
  [number, z.strictObject({ value: number, min: number, max: number, fixed: z.boolean() }).partial()],
  {
    error: 'it must be a number, or hold value, min, max and fixed',
  },
);

const { type: _, ...fitTheory } = theoryFields;

/** The card of `gridfold fit`. `compare`, `profile` and `reweight` read its data, its cuts and its form of χ². */
export const fitCardSchema = z.strictObject({
  kind: keyword(['fit']).optional(),
  name: z.string().optional(),
  description: section(z.string()),
  data: z.array(dataEntry).min(1),
  cuts: section(texts),
  dis: section(dis),
  chi2: keyword(CHI2_FORMS).optional(),
  theory: z.strictObject(fitTheory).optional(),
  preset: keyword(['HERAPDF2.0']).optional(),
  input: section(z.strictObject(formulaFields)),
  parameters: section(z.record(z.string(), parameter)),
  sumRules: section(
    z.strictObject({ u_v: z.string(), d_v: z.string(), s_v: z.string(), momentum: z.string() }).partial(),
  ),
  freeAlphas: z.union([z.boolean(), z.strictObject({ min: number, max: number }).partial()]).optional(),
  errors: section(
    z
      .strictObject({
        method: keyword(ERROR_METHODS),
        tolerance: number,
        linear: z.boolean(),
        replicas: number,
        firstReplica: number,
        seed: number,
      })
      .partial(),
  ),
  mostSteps: number.optional(),
  tables: z.string().optional(),
  $schema: z.string().optional(),
});

export type FitCard = z.output<typeof fitCardSchema>;

export const TEXT_KEYS: ReadonlySet<string> = new Set(
  'name description file column covariance correlation correlates cuts input sumRules tables $schema'.split(' '),
);

export const PUBLISHED = { 'fit-card': fitCardSchema };
