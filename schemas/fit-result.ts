import * as z from 'zod';
import { labelSchema, limitsSchema } from './common.js';
import { theoryFields } from './evolution-card.js';
import { CHI2_FORMS } from './fit-names.js';

const number = z.number();
const point = z.strictObject({
  limits: z.union([limitsSchema, z.tuple([])]),
  value: number,
  error: number,
  prediction: number,
  shifted: number,
  pull: number,
});

/** The file `result.json` of a fit. */
export const fitResultSchema = z.strictObject({
  converged: z.boolean(),
  steps: number,
  degreesOfFreedom: number,
  parameters: z.array(
    z.strictObject({
      name: z.string(),
      role: z.enum(['free', 'fixed', 'sum rule']),
      value: number,
      error: number.optional(),
      atBound: z.literal(true).optional(),
    }),
  ),
  covariance: z.array(z.array(number)).optional(),
  form: z.enum(CHI2_FORMS),
  chi2: number,
  points: number,
  correlated: number,
  logPenalty: number,
  shifts: z.array(z.strictObject({ name: z.string(), shift: number })),
  sets: z.array(
    z.strictObject({
      name: z.string(),
      variables: z.array(labelSchema),
      quantity: labelSchema,
      chi2: number,
      points: z.array(point),
    }),
  ),
  replicas: z.array(z.strictObject({ seed: number, index: number })).optional(),
  set: z.strictObject({
    name: z.string(),
    theory: z.strictObject(theoryFields),
    formulas: z.record(z.string(), z.union([z.string(), number])),
    parameters: z.record(z.string(), number),
    errorType: z.enum(['symmhessian', 'hessian', 'replicas']).optional(),
    changes: z.array(z.array(number)),
    linear: z.boolean(),
  }),
});

export const PUBLISHED = { 'fit-result': fitResultSchema };
