import * as z from 'zod';
import { count, keyword } from './common.js';
import { identifier } from './spectral.js';

/** A long number that YAML has read as a double has lost digits. */
const exact = z.union(
  [
    z.string(),
    z
      .number()
      .refine(
        (value) => Math.abs(value) < 2 ** 53 && (Number.isInteger(value) || String(value).length < 16),
        'it has too many digits for YAML; put it in quotes',
      ),
  ],
  { error: 'it must be a formula' },
);
const formulas = z.record(identifier, exact);

export const systemSchema = z.strictObject({
  equations: z.array(z.string()).min(1),
  initial: z.union([z.array(z.string()), z.string()], { error: 'it must be a list, as in [I1(0) = 1/eps]' }).nullish(),
  parameters: formulas.optional(),
  constants: z.array(identifier).optional(),
  /** A formula of n, or a list of moments from n = 0. */
  sources: z
    .record(
      identifier,
      z.union([exact, z.array(exact).min(1)], { error: 'it must be a formula of n or a list of moments' }),
    )
    .optional(),
  combinations: formulas.optional(),
});
export type SystemSettings = z.output<typeof systemSchema>;

export const MOST_MOMENTS = 100_000;
export const momentsCardSchema = systemSchema.extend({
  kind: keyword(['moments']).optional(),
  description: z.string().optional(),
  moments: z.int().min(1).max(MOST_MOMENTS).optional(),
  order: z.int().min(-50).max(50).optional(),
});

const hexadecimal = z.array(z.string().regex(/^-?[0-9a-f]+$/, 'it must be a hexadecimal number'));
export const momentStateSchema = z.strictObject({
  kind: z.literal('moment-state'),
  version: z.literal(1),
  system: systemSchema,
  /** Moment n is numerators[n] over the product of growth[0] to growth[n]. */
  streams: z.record(z.string(), z.strictObject({ numerators: hexadecimal, growth: hexadecimal })),
});
export type MomentState = z.output<typeof momentStateSchema>;

const momentsResultSchema = z.strictObject({
  /** How each unknown is found. */
  steps: z
    .array(z.strictObject({ name: z.string(), equation: z.string(), recurrence: z.string(), initial: z.array(count) }))
    .optional(),
  sequences: z.array(
    z.strictObject({
      name: z.string(),
      /** The power of eps, and the constant, that these moments multiply. */
      order: z.int().optional(),
      constant: z.string().optional(),
      count,
      moments: z.array(z.strictObject({ n: z.int(), exact: z.string(), value: z.number().nullable() })),
      sum: z.strictObject({ x: z.number(), value: z.number(), error: z.number() }).optional(),
      /** Null where none was found. */
      recurrence: z
        .strictObject({
          order: count,
          degree: count,
          step: count,
          from: z.int(),
          coefficients: z.array(z.array(z.string())),
          text: z.string(),
        })
        .nullish(),
      closedForm: z
        .strictObject({
          text: z.string(),
          from: z.int(),
          terms: z.array(
            z.strictObject({
              coefficient: z.string(),
              word: z.array(z.int()),
              alternating: z.boolean(),
              shift: z.string(),
              power: z.int(),
            }),
          ),
        })
        .nullish(),
      /** Why there is none. */
      reason: z.string().optional(),
    }),
  ),
});
export type MomentsResult = z.output<typeof momentsResultSchema>;

export const PUBLISHED = {
  'moments-card': momentsCardSchema,
  'moments-result': momentsResultSchema,
  'moment-state': momentStateSchema,
};
