import * as z from 'zod';
import {
  CORRECTIONS,
  type Correction,
  DECOUPLINGS,
  ERROR_METHODS,
  OBSERVABLES,
  type Observable,
  PRESETS,
  WEAK_RATES,
  WIMP_COUPLINGS,
  WIMP_PARTICLES,
} from './bbn-names.js';
import { keyword } from './common.js';

const IN_GEV: Readonly<Record<string, number>> = { ev: 1e-9, kev: 1e-6, mev: 1e-3, gev: 1, gk: 8.617333262e-5 };

/** Text such as `15 MeV` or `27 GK` in GeV. Any other value is left as it is. */
function energyInGev(value: unknown): unknown {
  const match = typeof value === 'string' ? /^\s*([\d.]+(?:e[+-]?\d+)?)\s*([kmg]?ev|gk)\s*$/i.exec(value) : null;
  const gev = match === null ? Number.NaN : Number(match[1]) * IN_GEV[match[2].toLowerCase()];
  return Number.isNaN(gev) ? value : gev;
}

/** In a card, a number may be typed as a formula, and an energy with a unit. */
const typed = z.number().meta({ type: ['number', 'string'] });
const within = (low: number, high: number): z.ZodNumber => typed.min(low).max(high);
const positive = typed.positive();
const fromZero = typed.nonnegative();

/** A number of GeV, or text with a unit. */
export type Energy = number | string;

const energy = (inGev: z.ZodNumber): z.ZodType<number> => z.preprocess(energyInGev, inGev);

const name = z.string().min(1).optional();
const powerLaw = { name, kappa: fromZero, exponent: within(-20, 20), cut: energy(fromZero).optional() };

const COMPONENTS = [
  z.strictObject({ type: z.literal('dark-density'), ...powerLaw, coupled: z.boolean().optional() }),
  z.strictObject({ type: z.literal('dark-entropy'), ...powerLaw }),
  z.strictObject({ type: z.literal('dark-entropy-injection'), ...powerLaw }),
  z.strictObject({ type: z.literal('reheating'), ...powerLaw }),
  z.strictObject({
    type: z.literal('scalar'),
    name,
    ratio: fromZero,
    reheatingTemperature: energy(positive).optional(),
    width: energy(fromZero).optional(),
    exponent: within(0, 20).optional(),
  }),
  z.strictObject({
    type: z.literal('wimp'),
    name,
    particle: keyword(WIMP_PARTICLES),
    coupling: keyword(WIMP_COUPLINGS),
    mass: energy(fromZero),
  }),
  z.strictObject({
    type: z.literal('formula'),
    name,
    parameters: z.record(z.string(), typed).optional(),
    density: z.union([z.string(), z.number()]).optional(),
    heating: z.union([z.string(), z.number()]).optional(),
  }),
] as const;

function withLowerCaseType(value: unknown): unknown {
  const type: unknown = Reflect.get(Object(value), 'type');
  return typeof type === 'string' ? { ...(value as object), type: type.trim().toLowerCase() } : value;
}

export const componentSchema = z.preprocess(
  withLowerCaseType,
  z.discriminatedUnion('type', COMPONENTS, {
    error: `it must be one of ${COMPONENTS.map(({ shape }) => shape.type.value).join(', ')}`,
  }),
);

const switches = Object.fromEntries(CORRECTIONS.map((correction) => [correction, z.boolean()]));

/** A heading with nothing under it, as when its lines are commented out, says nothing. */
export function heading<S extends z.ZodType>(schema: S): z.ZodType<z.output<S> | undefined> {
  return z.preprocess((value) => value ?? undefined, schema.optional());
}

/** The settings that are plain values, and so the same in a card and in a program. */
export const plainSettings = {
  preset: keyword(PRESETS),
  omegaB: positive.max(30),
  eta: positive.max(1e-6),
  etaAt: keyword(['end', 'start']),
  neutrinos: positive.max(100),
  deltaNeff: within(-10, 100),
  lifetime: positive,
  lifetimeError: fromZero,
  xi: within(-50, 50),
  xiE: within(-50, 50),
  xiMu: within(-50, 50),
  xiTau: within(-50, 50),
  fierz: within(-1, 1),
  weakRates: keyword(WEAK_RATES),
  weakRateError: within(0, 0.5),
  decoupling: keyword(DECOUPLINGS),
  corrections: heading(z.strictObject(switches as Record<Correction, z.ZodBoolean>).partial()),
  network: z.union([z.string(), z.array(z.string())], { error: 'it must be a name, or a list of reactions' }),
  massCut: within(4, 300),
  rateScale: heading(z.record(z.string(), fromZero)),
  startTemperature: energy(within(5e-4, 0.04)),
  endTemperature: energy(within(1e-8, 4e-4)),
  tolerance: within(1e-9, 0.01),
};

export const plainSettingsSchema = z.strictObject(plainSettings).partial();

const measurement = z.strictObject({ value: positive, error: fromZero });
const measurements = Object.fromEntries(OBSERVABLES.map((observable) => [observable, measurement]));

export const observationsSchema = z.strictObject(measurements as Record<Observable, typeof measurement>).partial();

/** How a prediction is compared with observations. */
export const comparisonSettings = {
  observations: heading(observationsSchema),
  compare: z.array(keyword(OBSERVABLES)).min(1),
  confidence: typed.gt(0).lt(1),
};

export const errorSettings = {
  errors: keyword(ERROR_METHODS),
  draws: z.int().min(2).max(1e6),
  seed: z.int().nonnegative(),
};

/** The range of one parameter in a scan or a table. */
export const rangeSchema = z.strictObject({
  from: energy(typed),
  to: energy(typed),
  points: z.int().min(2).max(1000).optional(),
  log: z.boolean().optional(),
});

export const rangesSchema = z.record(z.string(), rangeSchema);

export type PlainSettings = z.output<typeof plainSettingsSchema>;
export type ComponentData = z.output<typeof componentSchema>;
export type Observations = z.output<typeof observationsSchema>;
export type Range = z.output<typeof rangeSchema>;
