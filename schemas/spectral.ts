import * as z from 'zod';
import { count, keyword, positive } from './common.js';
import { cardNumber } from './fill-card.js';
import { FAMILIES, LAPLACE_METHODS, MAPS, TESTS } from './spectral-names.js';

const size = cardNumber.positive();
export const formula = z.union([z.string(), z.number()], { error: 'it must be a formula' });
export const identifier = z.string().regex(/^[A-Za-z_]\w*$/, 'it must be a name of letters and digits');

const speltInfinity = (value: unknown): unknown => {
  const sign = /^([+\-\u2212]?)\.?(inf|infinity|\u221e)$/i.exec(String(value).trim())?.[1];
  return sign === undefined ? value : sign === '' || sign === '+' ? 'inf' : '-inf';
};
const limit = z.preprocess(
  speltInfinity,
  z.union([cardNumber, z.enum(['inf', '-inf'])], { error: 'it must be a number, inf or -inf' }),
);

export const familySchema = z.strictObject({
  basis: keyword(FAMILIES),
  alpha: cardNumber.gt(-1).optional(),
  beta: cardNumber.gt(-1).optional(),
  p: cardNumber.gt(1).optional(),
});
export type FamilySettings = z.output<typeof familySchema>;

const methodSchema = familySchema.partial().extend({
  map: keyword(MAPS).optional(),
  /** Of a map to the half-line, or the factor of x in Laguerre's and Hermite's polynomials. */
  scale: size.optional(),
  /** The q of the power map. */
  power: cardNumber.min(1).max(20).optional(),
  degree: z.int().min(1).max(400).optional(),
  test: keyword(TESTS).optional(),
  points: z
    .union([z.array(cardNumber).min(1), keyword(['gauss', 'uniform'])], {
      error: 'it must be gauss, uniform or a list',
    })
    .optional(),
  quadrature: keyword(['adaptive', 'gauss']).optional(),
});
export type MethodSettings = z.output<typeof methodSchema>;

export const problemSchema = z.strictObject({
  equation: z.string(),
  domain: z.tuple([limit, limit], { error: 'it must be two limits, as in [0, 1] or [0, inf]' }),
  conditions: z.union([z.array(z.string()), z.string()], { error: 'it must be a list of equations' }).nullish(),
  unknown: identifier.optional(),
  variable: identifier.optional(),
  parameters: z.record(identifier, cardNumber).optional(),
  history: formula.optional(),
  guess: formula.optional(),
  breaks: z.array(cardNumber).max(40).optional(),
  until: keyword(['zero']).optional(),
  tolerance: cardNumber.min(1e-14).max(0.1).optional(),
  method: methodSchema.optional(),
});
export type ProblemSettings = z.output<typeof problemSchema>;

export const laplaceSchema = z.strictObject({
  method: keyword(LAPLACE_METHODS).optional(),
  /** A known pair, taken from the data before the inversion and added to its result. */
  subtract: z.strictObject({ g: formula, f: formula }).optional(),
  lambda: size.optional(),
  knots: z.int().min(4).max(256).optional(),
  /** The decades of s by which the spline's window passes the data on each side. */
  margin: cardNumber.min(0).max(10).optional(),
  length: size.optional(),
  terms: z.int().min(1).max(1000).optional(),
});
export type LaplaceSettings = z.output<typeof laplaceSchema>;

const shown = {
  description: z.string().optional(),
  at: z.array(cardNumber).min(1).optional(),
  /** To compare with. */
  exact: formula.optional(),
};
export const equationCardSchema = problemSchema.extend({ kind: keyword(['equation']).optional(), ...shown });
export const laplaceCardSchema = laplaceSchema.extend({ kind: keyword(['laplace']), data: z.string(), ...shown });

const pieceSchema = z.strictObject({
  low: limit,
  high: limit,
  degree: count,
  family: familySchema,
  map: z.strictObject({ name: z.enum([...MAPS, 'linear']), origin: z.number(), scale: z.number(), power: positive }),
  envelope: z.tuple([z.number(), z.number(), z.number(), z.number()]).optional(),
});
export const storedFunctionSchema = z.object({
  pieces: z.array(pieceSchema).min(1),
  derivative: count,
  error: z.number().nonnegative().optional(),
});

const solveResultSchema = z.strictObject({
  kind: z.enum(['equation', 'laplace', 'stored']),
  domain: z.tuple([limit, limit]),
  /** Estimated, over the largest value. */
  error: z.number().optional(),
  /** The largest distance from `exact` at the points. */
  deviation: z.number().optional(),
  pieces: z.array(z.strictObject({ low: limit, high: limit, degree: count, basis: z.string(), map: z.string() })),
  fit: z
    .strictObject({ method: z.enum(LAPLACE_METHODS), lambda: positive, parameters: z.number(), noise: z.number() })
    .optional(),
  firstZero: z.number().optional(),
  zeros: z.array(z.number()).optional(),
  integral: z.number().optional(),
  points: z.array(
    z.strictObject({
      x: z.number(),
      value: z.number(),
      derivatives: z.array(z.number()).optional(),
      noise: z.number().optional(),
      exact: z.number().optional(),
    }),
  ),
});
export type SolveResult = z.output<typeof solveResultSchema>;

export const PUBLISHED = {
  'equation-card': equationCardSchema,
  'laplace-card': laplaceCardSchema,
  'solve-result': solveResultSchema,
};
