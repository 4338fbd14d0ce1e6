import * as z from 'zod';
import { count, limitsSchema, positive } from './common.js';

const numbers = z.array(z.number());
const point = z.strictObject({ xiR: positive, xiF: positive, xiA: positive });
const tolerances = { rtol: z.number().nonnegative(), atol: z.number().nonnegative() };

const checkSchema = z.strictObject({
  name: z.string(),
  /** A warning and a skipped check fail only a strict run. */
  status: z.enum(['passed', 'warning', 'skipped', 'failed']),
  message: z.string(),
  /** A line for each finding. */
  details: z.array(z.string()).optional(),
  /** Of a comparison of numbers, relative. */
  largestDifference: z.number().optional(),
});

/** What `gridfold check`, `diff` and `catalogue verify` print with `--json`. */
export const reportSchema = z.strictObject({
  passed: z.boolean(),
  files: z.array(z.strictObject({ file: z.string(), passed: z.boolean(), checks: z.array(checkSchema) })),
});

export const EXPECTED_VERSION = 1;

/** The results of a grid with one PDF for each convolution. Every list of numbers has one for each bin. */
export const snapshotSchema = z.strictObject({
  pdfs: z.array(z.string()).min(1),
  bins: z.array(z.strictObject({ limits: limitsSchema, normalisation: z.number() })).min(1),
  points: z.array(point.extend({ values: numbers })).min(1),
  /** With the optional correction factors, and for a flexible-scale grid with the second scale. */
  variants: z.array(z.strictObject({ name: z.string(), values: numbers })),
  /** The coefficient of each order that has weights, and the central result of each such channel. */
  orders: z.array(z.strictObject({ name: z.string(), values: numbers })),
  channels: z.array(z.strictObject({ name: z.string(), values: numbers })),
});

/** The file `<grid>.expected.json`. */
export const expectedSchema = z.strictObject({
  version: z.literal(EXPECTED_VERSION),
  ...tolerances,
  results: snapshotSchema.optional(),
  table: z
    .strictObject({
      kind: z.string(),
      settings: z.record(z.string(), z.json()),
      /** For each axis and array: its root sum of squares, and its projection on a fixed direction. */
      arrays: z.array(
        z.strictObject({ name: z.string(), shape: z.array(count), norm: z.number(), projection: z.number() }),
      ),
    })
    .optional(),
});

export type Check = z.output<typeof checkSchema>;
export type Report = z.output<typeof reportSchema>;
export type Snapshot = z.output<typeof snapshotSchema>;
export type Expected = z.output<typeof expectedSchema>;

export const PUBLISHED = { 'check-report': reportSchema, 'expected-results': expectedSchema };
