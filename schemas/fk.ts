import * as z from 'zod';
import { count, keyword, labelSchema, limitsSchema } from './common.js';
import { accuracyFields, inputSchema, theoryFields } from './evolution-card.js';
import { section } from './fill-card.js';
import { FLAVOUR_ASSUMPTIONS } from './names.js';
import { rebuiltSchema } from './results.js';

const number = z.number();
const { muMin: _muMin, muMax: _muMax, ...accuracy } = accuracyFields;

/** The card of `gridfold fill` for an FK table. Paths count from the card. */
export const fkCardSchema = z.strictObject({
  kind: keyword(['fk']),
  description: section(z.string()),
  grid: z.string(),
  /** The hadrons of an APPLgrid file. */
  beams: z.array(z.int()).optional(),
  /** The settings of an evolution. `from` names an FK table, whose theory stands for those that are not given. */
  theory: z.preprocess(
    (value) => (typeof value === 'string' ? { from: value } : value),
    z.strictObject({ from: z.string(), ...theoryFields, ...accuracy }).partial(),
  ),
  xiR: number.optional(),
  xiF: number.optional(),
  xiA: number.optional(),
  flavours: number.optional(),
  orders: z
    .union([z.string(), z.array(count)], { error: 'it must be an accuracy such as NLO QCD, or a list of indices' })
    .optional(),
  assumptions: keyword(FLAVOUR_ASSUMPTIONS).optional(),
  basis: keyword(['evolution', 'pdg']).optional(),
  photon: keyword(['refuse', 'drop']).optional(),
  x: z
    .union([z.array(number), z.string()], { error: 'it must be a list of nodes, or an FK table that has them' })
    .optional(),
  closure: section(z.strictObject({ input: inputSchema, tolerance: number }).partial()),
  $schema: z.string().optional(),
});

export const TEXT_KEYS: ReadonlySet<string> = new Set(['description', 'from', 'input', '$schema']);

/** What `fkClosure` returns, and `gridfold fill --json` prints for an FK table. */
export const fkClosureSchema = z.strictObject({
  /** `value` is the table's, and `evolved` that of the grid with the evolved input. */
  bins: z.array(
    z.strictObject({ index: count, limits: limitsSchema, value: number, evolved: number, relativeDifference: number }),
  ),
  dimensions: z.array(labelSchema),
  quantity: labelSchema,
  largestDifference: number,
  tolerance: number,
  passed: z.boolean(),
  rebuilt: rebuiltSchema.optional(),
});

export type FkCard = z.output<typeof fkCardSchema>;
export type FkClosure = z.output<typeof fkClosureSchema>;

export const PUBLISHED = { 'fk-card': fkCardSchema, 'fk-closure': fkClosureSchema };
