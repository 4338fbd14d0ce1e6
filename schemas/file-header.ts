import * as z from 'zod';
import { axisSchema } from './axes.js';
import { count, labelSchema, limitsSchema, metadataSchema, orderSchema, positive, provenanceSchema } from './common.js';
import { CONVOLUTION_TYPES, FLAVOUR_ASSUMPTIONS, SCALE_FUNCTIONS } from './names.js';

export const FORMAT_VERSION = 1;

const envelope = {
  version: z.int().positive(),
  kind: z.string(),
  /** The number of rows, which shows a file that lost some. */
  rows: count,
  writer: z.string(),
};

/** What every version of every kind starts with. */
export const envelopeSchema = z.looseObject(envelope);

const numbers = z.array(z.number());
const estimate = { values: numbers, errors: numbers };

const scaleForm = z
  .union([
    z.strictObject({ axis: count }),
    z.strictObject({ function: z.enum(SCALE_FUNCTIONS), axes: z.tuple([count, count]) }),
  ])
  .nullable();

export const fkRecordSchema = z.strictObject({
  theory: z.record(z.string(), z.json()),
  alphasAtZ: positive,
  xiR: positive,
  xiF: positive,
  xiA: positive,
  assumptions: z.enum(FLAVOUR_ASSUMPTIONS),
  orders: z.array(count),
  photonDropped: z.boolean(),
  flavours: count.optional(),
  transversity: z.boolean().optional(),
});

export const gridHeaderSchema = z.strictObject({
  ...envelope,
  kind: z.literal('grid'),
  bins: z.array(z.strictObject({ limits: limitsSchema, normalisation: z.number() })),
  orders: z.array(orderSchema),
  channels: z.array(
    z.strictObject({
      name: z.string().optional(),
      entries: z.array(z.strictObject({ pids: z.array(z.int()), factor: z.number() })),
    }),
  ),
  basis: z.enum(['pdg', 'evolution']),
  convolutions: z.array(z.strictObject({ type: z.enum(CONVOLUTION_TYPES), hadron: z.int() })),
  scales: z.strictObject({
    axes: count,
    renormalisation: scaleForm,
    factorisation: scaleForm,
    fragmentation: scaleForm,
    absoluteLogarithms: z.boolean().optional(),
    names: z.array(z.string()).optional(),
    frozen: z.array(z.enum(['xiF', 'xiA'])).optional(),
  }),
  labels: z.strictObject({ dimensions: z.array(labelSchema), value: labelSchema }),
  folded: z.boolean(),
  fkTable: z.boolean(),
  fk: fkRecordSchema.optional(),
  columns: z.array(z.strictObject({ name: z.string(), role: z.enum(['factor', 'data']), values: numbers })),
  metadata: metadataSchema,
  provenance: provenanceSchema,
  energy: positive.optional(),
  flavours: count.optional(),
  flavourThresholds: z.array(positive).max(3).optional(),
  events: z.array(numbers).optional(),
  denominators: z.array(z.strictObject({ of: z.array(count), bins: z.array(count), factors: numbers })).optional(),
  directSum: z
    .strictObject({
      pdf: z.string(),
      ...estimate,
      lost: numbers,
      terms: z.array(z.strictObject({ order: count, channel: count, ...estimate })),
    })
    .optional(),
  filling: z
    .strictObject({
      bins: z.array(
        z.strictObject({
          axes: z.array(axisSchema),
          fills: count,
          weight: z.number(),
          lostFills: count,
          lostWeight: z.number(),
        }),
      ),
      events: count,
      fillsOutsideBins: count,
    })
    .optional(),
});

export const tableHeaderSchema = z.strictObject({
  ...envelope,
  settings: z.record(z.string(), z.json()),
  /** The rows of the file are these axes and then these arrays. */
  axes: z.array(z.string()),
  arrays: z.array(z.strictObject({ name: z.string(), axes: z.array(z.string()), sparse: z.boolean() })),
  metadata: metadataSchema,
  provenance: provenanceSchema,
});

export const PUBLISHED = { 'grid-header': gridHeaderSchema, 'table-header': tableHeaderSchema };
