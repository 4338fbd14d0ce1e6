import * as z from 'zod';
import { keyword } from './common.js';
import { inputSchema, theoryFields } from './evolution-card.js';
import { cardNumber, formula, section } from './fill-card.js';
import {
  ANGULAR_MAPS,
  DPD_FORMS,
  DPD_TABLE,
  GRID_SIZES,
  INTERPOLANTS,
  POLARISATIONS,
  RADIAL_MAPS,
  TWIST3_TABLES,
  Y_MAPS,
} from './multiparton-names.js';

const oneOrTwo = <T>(schema: z.ZodType<T>, noun: string): z.ZodType<T | [T, T]> =>
  z.union([schema, z.tuple([schema, schema])], { error: `it must be ${noun}, or one for each parton` });
const formulas = z.record(z.string(), formula);
const head = { description: section(z.string()), $schema: z.string().optional() };

const xGrid = z.union(
  [keyword(GRID_SIZES), z.strictObject({ edges: z.array(cardNumber), degrees: z.array(cardNumber) })],
  {
    error: 'it must be coarse, medium, fine, or edges and degrees',
  },
);
const ySubgrid = z.strictObject({
  from: cardNumber,
  to: cardNumber.optional(),
  points: cardNumber,
  map: keyword(Y_MAPS),
  parameter: cardNumber.optional(),
});

/** The engine refuses the keys that a form does not take. */
const term = z.strictObject({
  form: keyword(DPD_FORMS),
  scale: formula.optional(),
  flavours: cardNumber.optional(),
  factor: cardNumber.optional(),
  pdf: inputSchema.optional(),
  pdf2: inputSchema.optional(),
  power: cardNumber.optional(),
  width: z
    .union([cardNumber, z.strictObject({ gg: cardNumber, qg: cardNumber, qq: cardNumber })], {
      error: 'it must be a number, or gg, qg and qq',
    })
    .optional(),
  cut: z.boolean().optional(),
  pairs: formulas.optional(),
  definitions: formulas.optional(),
});

const { type: _, ...dpdTheory } = theoryFields;

export const dpdCardSchema = z.strictObject({
  kind: keyword([DPD_TABLE]).optional(),
  ...head,
  ...dpdTheory,
  polarisations: oneOrTwo(keyword(POLARISATIONS), POLARISATIONS.join(', ')).optional(),
  grid: section(
    z
      .strictObject({
        x: xGrid,
        x2: xGrid,
        y: z.union([keyword(GRID_SIZES), cardNumber, z.array(ySubgrid)], {
          error: 'it must be coarse, medium, fine, one y, or a list of subgrids',
        }),
      })
      .partial(),
  ),
  /** For the terms that name none. */
  pdf: inputSchema.optional(),
  input: z.preprocess((value) => (Array.isArray(value) || value === undefined ? value : [value]), z.array(term).min(1)),
  mu: oneOrTwo(cardNumber, 'a number').optional(),
  flavours: oneOrTwo(cardNumber, 'a number').optional(),
});

export const twist3CardSchema = z.strictObject({
  kind: keyword(Object.values(TWIST3_TABLES)).optional(),
  ...head,
  mu0: cardNumber.optional(),
  mu: cardNumber.optional(),
  alphas: z
    .union(
      [
        formula,
        z.strictObject({ value: cardNumber, mu: cardNumber, nf: cardNumber.optional(), loops: cardNumber.optional() }),
      ],
      {
        error: 'it must be a formula in mu2, or value and mu',
      },
    )
    .optional(),
  masses: section(z.strictObject({ c: cardNumber, b: cardNumber }).partial()),
  nf: cardNumber.optional(),
  steps: cardNumber.optional(),
  grid: section(
    z
      .strictObject({
        degree: cardNumber,
        angles: cardNumber,
        rings: cardNumber,
        angularMap: keyword(ANGULAR_MAPS),
        radialMap: keyword(RADIAL_MAPS),
        exponent: cardNumber,
        xMin: cardNumber,
        interpolant: keyword(INTERPOLANTS),
        lineTerms: z.boolean(),
      })
      .partial(),
  ),
  input: section(z.object({ definitions: section(formulas) }).catchall(formula)),
});
export type Twist3Card = z.output<typeof twist3CardSchema>;

export const PUBLISHED = { 'dpd-card': dpdCardSchema, 'twist3-card': twist3CardSchema };
