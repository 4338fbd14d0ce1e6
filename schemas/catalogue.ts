import * as z from 'zod';
import { count, positive } from './common.js';

/** A file in the catalogue. What the file does not say is null. */
export const entrySchema = z.strictObject({
  path: z.string(),
  /** SHA-256 of the content, which is the same in every container. */
  hash: z.string().regex(/^[0-9a-f]{64}$/),
  /** `grid`, `fk-table`, or the kind of a table. */
  kind: z.string(),
  process: z.string().nullable(),
  /** √s in GeV. */
  energy: positive.nullable(),
  observable: z.string().nullable(),
  /** The program whose file it was first read from. */
  origin: z.string(),
  description: z.string().nullable(),
  /** The powers of [αs, α] that have weights, without the optional terms. */
  orders: z.array(z.tuple([count, count])),
  /** The powers of the couplings beyond the lowest: 0 for LO, 1 for NLO. */
  accuracy: count.nullable(),
  bins: count.nullable(),
  weights: count,
});

export const storedResultSchema = z.strictObject({
  hash: entrySchema.shape.hash,
  /** One for each convolution. */
  pdfs: z.array(z.string()).min(1),
  xiR: positive,
  xiF: positive,
  xiA: positive,
  values: z.array(z.number()),
});

export type CatalogueEntry = z.output<typeof entrySchema>;
export type StoredResult = z.output<typeof storedResultSchema>;

export const PUBLISHED = {
  'catalogue-entries': z.array(entrySchema),
  'catalogue-results': z.array(storedResultSchema),
};
