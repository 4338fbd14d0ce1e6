import * as z from 'zod';
import { CHIRAL_ORDERS, INPUT_NAMES, LEC_NAMES, VOLUME_METHODS, VOLUME_TABLE } from './chiral-names.js';
import { keyword, positive } from './common.js';
import { cardNumber } from './fill-card.js';

const size = cardNumber.positive();
const span = z.union([size, z.tuple([size, size])], { error: 'it must be a number above 0, or two: [from, to]' });

/** The masses in GeV and the boxes that a table must cover. */
export const volumeRangesSchema = z.strictObject({
  mpi: span.optional(),
  mk: span.optional(),
  meta: span.optional(),
  /** In 1/GeV. */
  L: span.optional(),
  /** The product of mpi and L, in place of L. */
  mpiL: span.optional(),
  /** Of the parts 6RV, relative to their size within a factor e in μ². Default 1e-4. */
  accuracy: cardNumber.min(1e-6).max(0.1).optional(),
});
export type VolumeRanges = z.input<typeof volumeRangesSchema>;

export const volumeCardSchema = volumeRangesSchema.extend({
  kind: keyword([VOLUME_TABLE]),
  description: z.string().optional(),
});

const range = z.strictObject({ name: z.string(), from: positive, to: positive });

export const volumeRecordSchema = z.looseObject({
  ranges: z.tuple([range, range, range]),
  /** The logarithm of the envelope of each quantity, on 3 x 3 x 2 nodes. */
  envelope: z.array(z.number()).length(108),
  accuracy: positive,
  /** The largest difference from the direct result that was found between the nodes. */
  checked: z.number().nonnegative(),
});
export type VolumeRecord = z.output<typeof volumeRecordSchema>;

/** A file holds a set of constants, the meson inputs, or both. They share the scale. */
export const chiralFileSchema = z.strictObject({
  name: z.union([z.string(), z.number().transform(String)], { error: 'it must be text' }).optional(),
  ...Object.fromEntries(INPUT_NAMES.map((name) => [name, size.optional()])),
  ...Object.fromEntries(LEC_NAMES.map((name) => [name, cardNumber.optional()])),
});

const parts = z.record(z.string(), z.record(z.string(), z.number()));
const coefficients = z.record(z.string(), parts);

const chiralResultSchema = z.strictObject({
  lecs: z.record(z.string(), z.union([z.string(), z.number()])),
  consistent: z.enum(CHIRAL_ORDERS).optional(),
  method: z.enum([...VOLUME_METHODS, 'table']).optional(),
  /** One, or those of a scan. */
  points: z.array(
    z.strictObject({
      inputs: z.record(z.enum(INPUT_NAMES), z.number()),
      L: z.number().optional(),
      parts,
      shifts: parts.optional(),
      coefficients: coefficients.optional(),
    }),
  ),
});
export type ChiralResult = z.output<typeof chiralResultSchema>;

export const PUBLISHED = { 'chiral-card': volumeCardSchema, 'chiral-result': chiralResultSchema };
