import * as z from 'zod';
import { count, labelSchema, limitsSchema } from './common.js';
import { gridHeaderSchema } from './file-header.js';

const point = z.strictObject({ xiR: z.number(), xiF: z.number(), xiA: z.number() });
const sides = { plus: z.number().nonnegative(), minus: z.number().nonnegative() };
const place = { index: count, limits: limitsSchema };
const described = {
  dimensions: z.array(labelSchema),
  quantity: labelSchema,
  warnings: z.array(z.strictObject({ code: z.string(), message: z.string() })),
};

/** The scale logarithms that a result took from the formula, and the active flavours of its bins. */
export const rebuiltSchema = z.strictObject({
  orders: z.array(z.string()),
  flavours: z.array(count),
  flavoursFrom: z.enum(['option', 'header', 'channels', 'default']),
});

/** What `predict` returns and `gridfold convolve --json` prints. */
export const predictionSchema = z.strictObject({
  bins: z.array(
    z.strictObject({
      ...place,
      normalisation: z.number(),
      value: z.number(),
      /** The envelope of the scale points, around `value`. */
      scaleError: z.strictObject(sides).optional(),
      scaleValues: z.array(z.number()).optional(),
      /** Around `central`: member 0, or the mean of replicas. That is left out where several sets vary. */
      pdfError: z
        .strictObject({ ...sides, symmetric: z.number(), confidenceLevel: z.number(), central: z.number().optional() })
        .optional(),
      parts: z.array(z.number()).optional(),
    }),
  ),
  ...described,
  pdfs: z.array(z.strictObject({ set: z.string(), member: count })),
  xi: point,
  scalePoints: z.array(point).optional(),
  parts: z.array(z.strictObject({ name: z.string(), order: count.optional(), channel: count.optional() })).optional(),
  backend: z.string(),
  extrapolated: z.boolean(),
  rebuilt: rebuiltSchema.optional(),
});

/** What `compareWithDirectSum` returns and `gridfold fill --json` prints. */
export const closureSchema = z.strictObject({
  bins: z.array(
    z.strictObject({
      ...place,
      value: z.number(),
      directSum: z.number(),
      statisticalError: z.number(),
      relativeDifference: z.number(),
      lostFills: count,
    }),
  ),
  ...described,
  pdf: z.string(),
});

/** What `gridfold info --json` prints. */
export const infoSchema = gridHeaderSchema.omit({ version: true, rows: true, writer: true }).extend({
  summary: z.strictObject({
    blocks: count,
    weights: count,
    weightsByBin: z.array(count),
    weightsByOrder: z.array(count),
    weightsByChannel: z.array(count),
    axes: z.array(z.strictObject({ min: z.number(), max: z.number(), mostNodes: count })),
  }),
});

export type Rebuilt = z.output<typeof rebuiltSchema>;
export type Prediction = z.output<typeof predictionSchema>;
export type Closure = z.output<typeof closureSchema>;

export const PUBLISHED = {
  'convolve-result': predictionSchema,
  'fill-result': closureSchema,
  'info-result': infoSchema,
};
