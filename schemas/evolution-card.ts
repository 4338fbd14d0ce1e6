import * as z from 'zod';
import { keyword } from './common.js';
import { section } from './fill-card.js';
import {
  CANDIA_SOLUTIONS,
  DENSITY_TYPES,
  DOWNWARD_FORMS,
  EVENT_GENERATORS,
  EVOLUTION_METHODS,
  INPUT_NAMES,
  INTERPOLATIONS_IN_X,
  KERNEL_VARIANTS,
  LAGUERRE_FORMS,
  LAGUERRE_MAPS,
  LAGUERRE_SOLVERS,
  MASS_SCHEMES,
  MONTE_CARLO_MODES,
  ORDERS,
} from './qcd-names.js';

const number = z.number();
const numbers = z.union([number, z.array(number).min(1)], { error: 'it must be a number or a list of numbers' });
const byHeavyQuark = z.strictObject({ c: number, b: number, t: number }).partial();
const formula = z.union([z.string(), number], { error: 'it must be a formula or a number' });
const setName = z.union([z.string(), z.int()], { error: 'it must be the name, the path or the ID of a PDF set' });

/** The theory of an evolution, for every card that holds one. The engine checks the ranges. */
export const theoryFields = {
  order: keyword(ORDERS),
  type: keyword(DENSITY_TYPES).optional(),
  mu0: number,
  inputFlavours: number.optional(),
  alphas: section(
    z.strictObject({
      value: number,
      mu: number,
      nf: number.optional(),
      loops: number.optional(),
      masses: byHeavyQuark.optional(),
      downward: keyword(DOWNWARD_FORMS).optional(),
    }),
  ),
  masses: section(byHeavyQuark),
  nf: number.optional(),
  matchAt: z.union([number, byHeavyQuark], { error: 'it must be a number, or one for each of c, b and t' }).optional(),
  massScheme: keyword(MASS_SCHEMES).optional(),
  muR2OverMuF2: number.optional(),
  matching: section(z.strictObject({ loops: number, variant: keyword(KERNEL_VARIANTS) }).partial()),
  nnloKernels: keyword(KERNEL_VARIANTS).optional(),
};

export const accuracyFields = {
  xMin: number.optional(),
  tolerance: number.optional(),
  grid: section(z.strictObject({ edges: z.array(number), degrees: z.array(number) })),
  muMin: number.optional(),
  muMax: number.optional(),
};

const nodeAxis = z.union([
  z.array(number),
  z.strictObject({
    min: number,
    max: number.optional(),
    nodes: number,
    linearAbove: number.optional(),
    add: z.array(number).optional(),
  }),
]);

export const formulaFields = Object.fromEntries(INPUT_NAMES.map((name) => [name, formula.optional()])) as Record<
  (typeof INPUT_NAMES)[number],
  z.ZodOptional<typeof formula>
>;

/** Formulas, or members of a set. A bare name is short for `set`. */
export const inputSchema = z.preprocess(
  (value) => (typeof value === 'string' || typeof value === 'number' ? { set: value } : value),
  z.strictObject({
    ...formulaFields,
    parameters: section(z.record(z.string(), formula)),
    set: setName.optional(),
    members: z
      .union([keyword(['all']), z.array(z.union([z.int(), z.record(z.string(), formula)])).min(1)], {
        error: 'it must be all, a list of indices, or a list of changed parameters',
      })
      .optional(),
  }),
);

/** What CANDIA's series, the Laguerre series and the Monte Carlo add. */
const methodFields = {
  lambda: number.optional(),
  nonSinglet: keyword(CANDIA_SOLUTIONS).optional(),
  kappa: number.optional(),
  terms: number.optional(),
  degree: number.optional(),
  form: keyword(LAGUERRE_FORMS).optional(),
  solver: keyword(LAGUERRE_SOLVERS).optional(),
  quadrature: section(
    z.strictObject({ map: keyword(LAGUERRE_MAPS), points: number, min: number, median: number, max: number }).partial(),
  ),
  monteCarlo: section(z.strictObject({ mode: keyword(MONTE_CARLO_MODES), points: number, seed: number }).partial()),
  events: number.optional(),
  transitions: number.optional(),
  epsilon: number.optional(),
  seed: number.optional(),
  generate: section(
    z.strictObject({
      generator: keyword(EVENT_GENERATORS).optional(),
      mu: number,
      parton: z.union([number, keyword(['gluon', 'quarks'])], { error: 'it must be a PDG id, gluon or quarks' }),
      x: number.optional(),
      edges: z.array(number).optional(),
      hard: formula.optional(),
      events: number.optional(),
      unweighted: z.boolean().optional(),
    }),
  ),
};

/** The card of `gridfold evolve`, and of `gridfold fill` for a table of operators. */
export const evolutionCardSchema = z.strictObject({
  kind: keyword(['evolution']).optional(),
  description: section(z.string()),
  ...theoryFields,
  ...accuracyFields,
  method: keyword(EVOLUTION_METHODS).optional(),
  grid: section(
    z
      .strictObject({
        edges: z.array(number),
        degrees: z.array(number),
        x: nodeAxis,
        q2: nodeAxis,
        interpolation: keyword(INTERPOLATIONS_IN_X),
      })
      .partial(),
  ),
  cuts: section(z.strictObject({ xMin: number, q2Min: number, q2Max: number, energy: number }).partial()),
  muR2Offset: number.optional(),
  ...methodFields,
  input: inputSchema.optional(),
  print: section(z.strictObject({ x: numbers, mu: numbers }).partial()),
  write: section(z.strictObject({ tolerance: number, errorType: z.string(), confidenceLevel: number }).partial()),
  $schema: z.string().optional(),
});

export type EvolutionCard = z.output<typeof evolutionCardSchema>;
export type CardInput = z.output<typeof inputSchema>;

export const TEXT_KEYS: ReadonlySet<string> = new Set(['description', 'input', 'hard', 'errorType', '$schema']);

export const PUBLISHED = { 'evolution-card': evolutionCardSchema };
