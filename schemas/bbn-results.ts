import * as z from 'zod';
import { CORRECTIONS, ERROR_METHODS, OBSERVABLES, PRESETS } from './bbn-names.js';

const observable = z.enum(OBSERVABLES);
const optional = z.number().optional();

/** Yp and D/H are always there; each of the others is if the network has its nuclei. */
const abundancesSchema = z.strictObject({
  Yp: z.number(),
  'D/H': z.number(),
  'He3/H': optional,
  'Li7/H': optional,
  'Li6/H': optional,
  'Be7/H': optional,
});

const errorsSchema = z.strictObject({
  method: z.enum(ERROR_METHODS),
  /** One standard deviation. */
  sigma: abundancesSchema,
  /** The order of the rows and columns of the two matrices. */
  observables: z.array(observable),
  covariance: z.array(z.array(z.number())),
  correlation: z.array(z.array(z.number())),
  /** Of `high-low`: with every rate at its upper, and at its lower error. */
  high: abundancesSchema.optional(),
  low: abundancesSchema.optional(),
  /** Of `monte-carlo`. */
  mean: abundancesSchema.optional(),
  /** Of `covariance` and `linear`: for each rate and the lifetime, the relative change by its error, and d ln X / d ln rate. */
  budget: z
    .array(z.strictObject({ name: z.string(), shift: abundancesSchema, sensitivity: abundancesSchema }))
    .optional(),
});

const verdictSchema = z.strictObject({
  observations: z.array(z.strictObject({ observable, value: z.number(), error: z.number(), pull: z.number() })),
  /** With the correlations of the prediction, and without them. */
  chi2: z.number(),
  uncorrelatedChi2: z.number(),
  pValue: z.number(),
  confidence: z.number(),
  /** The chi2 above which the prediction is excluded. */
  limit: z.number(),
  excluded: z.boolean(),
});

const predictionSchema = z.strictObject({
  /** It also chooses the default observations. */
  preset: z.enum(PRESETS),
  abundances: abundancesSchema,
  heliumMassFraction: z.number(),
  errors: errorsSchema.optional(),
});

/** What `solveBbn` returns. */
const solutionSchema = predictionSchema.extend({
  /** Every nuclide over hydrogen at the end, before any later decay. */
  ratios: z.record(z.string(), z.number()),
  /** The share of the baryons in carbon, nitrogen and oxygen. */
  cno: z.number(),
  /** The baryon-to-photon ratio that was asked for, and its values at the start and at the end. */
  eta: z.number(),
  startEta: z.number(),
  finalEta: z.number(),
  /** At the end. */
  neff: z.number(),
  neutrinoTemperatureRatio: z.number(),
  physics: z.strictObject({
    weakRates: z.string(),
    decoupling: z.string(),
    corrections: z.array(z.enum(CORRECTIONS)),
    nuclides: z.int(),
    reactions: z.int(),
  }),
});

const scanSchema = z.strictObject({
  preset: z.enum(PRESETS),
  parameters: z.array(z.strictObject({ name: z.string(), values: z.array(z.number()), log: z.boolean() })),
  /** The last parameter runs fastest. A point has either a result or a failure. */
  points: z.array(
    z.strictObject({
      at: z.array(z.number()),
      abundances: abundancesSchema.optional(),
      sigma: abundancesSchema.optional(),
      verdict: verdictSchema.optional(),
      failure: z.string().optional(),
    }),
  ),
});

export type Abundances = z.output<typeof abundancesSchema>;
export type BbnErrors = z.output<typeof errorsSchema>;
export type BbnVerdict = z.output<typeof verdictSchema>;
export type BbnPrediction = z.output<typeof predictionSchema>;
export type BbnResult = z.output<typeof solutionSchema>;
export type BbnScan = z.output<typeof scanSchema>;

export const PUBLISHED = {
  'bbn-result': z.union([
    solutionSchema.extend({ verdict: verdictSchema }),
    predictionSchema.extend({ verdict: verdictSchema }),
  ]),
  'bbn-scan': scanSchema,
};
