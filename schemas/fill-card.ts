import * as z from 'zod';
import { keyword, positive } from './common.js';
import { BOSONS, INTERPOLATIONS, SCALE_MAPS, X_MAPS } from './names.js';

/** The reader of a card works out every formula before it applies this schema. */
export const cardNumber = z.number();
export const whole = cardNumber.refine(Number.isSafeInteger, 'it must be a whole number');

const edges = z.union([cardNumber, z.array(cardNumber)], { error: 'it must be a number or a list of edges' });
const bin = z.strictObject({
  mass: edges,
  rapidity: z.union([edges, keyword(['all'])], { error: 'it must be a number, a list of edges or all' }).optional(),
});

export const beam = z.union([whole, keyword(['proton', 'antiproton'])], {
  error: 'it must be proton, antiproton or a PDG id',
});

const axis = { min: cardNumber, max: cardNumber, nodes: whole, order: whole, interpolation: keyword(INTERPOLATIONS) };
const xAxis = z.strictObject({ ...axis, map: keyword(X_MAPS), a: cardNumber, reweight: z.boolean() }).partial();
const scaleAxis = z.strictObject({ ...axis, map: keyword(SCALE_MAPS), lambda: cardNumber }).partial();
export const pdfName = z.union([z.string(), z.int()], {
  error: 'it must be the name, the path or the ID of a PDF set',
});

/** A heading with nothing under it, as when its lines are commented out, says nothing. An empty number is an error. */
export function section<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return z.preprocess((value) => value ?? undefined, schema.optional()).optional();
}

/** A number stands for the formula that is just that number. */
export const formula = z.union([z.string(), cardNumber], { error: 'it must be a formula' });
const cuts = section(
  z.union([z.string(), z.array(z.string())], { error: 'it must be a condition such as abs(y) < 2, or a list of such' }),
);

const observable = z.strictObject({
  /** Edges by formula. Every bin of the first goes with every bin of the second, and so on. */
  bins: section(z.record(z.string(), z.array(cardNumber))),
  cuts,
  differential: z.boolean().optional(),
  per: keyword(['jet', 'event']).optional(),
});
export const observableKeys = {
  observables: z.record(
    z.string(),
    z.preprocess((value) => value ?? {}, observable),
  ),
  cuts,
};
const analysisKeys = {
  ...observableKeys,
  scale: z
    .union([formula, z.strictObject({ renormalisation: formula, factorisation: formula })], {
      error: 'it must be a formula, or hold one each for renormalisation and factorisation',
    })
    .optional(),
  description: section(z.string()),
};
export const analysisSchema = z.object(analysisKeys);
export type Analysis = z.output<typeof analysisSchema>;

export const axesKey = section(
  z.strictObject({ x: z.union([xAxis, z.array(xAxis)]), scale: z.union([scaleAxis, z.array(scaleAxis)]) }).partial(),
);
export const pdfNames = z.union([pdfName, z.tuple([pdfName, pdfName])], {
  error: 'it must name a PDF set, or one for each beam',
});

const runKeys = {
  axes: axesKey,
  method: keyword(['vegas', 'gauss']).optional(),
  events: whole.optional(),
  precision: cardNumber.optional(),
  shards: whole.optional(),
  warmUp: whole.optional(),
  seed: whole.optional(),
  reference: pdfNames.optional(),
  $schema: z.string().optional(),
};
export const RUN_KEYS = Object.keys(runKeys);

const electroweak = section(
  z
    .strictObject({
      alpha: cardNumber,
      sin2w: cardNumber,
      mZ: cardNumber,
      widthZ: cardNumber,
      mW: cardNumber,
      widthW: cardNumber,
      ckm: z.array(z.array(cardNumber).length(3)).length(3),
    })
    .partial(),
);
const order = keyword(['LO', 'NLO']).optional();
const collider = { energy: positive, beams: z.tuple([beam, beam]).optional() };
const jets = z.strictObject({ ...collider, ...analysisKeys, pTMin: positive });

/** The settings of the built-in processes whose observables are formulas. */
export const PROCESS_SETTINGS = {
  'drell-yan-pt': z.strictObject({
    ...collider,
    ...analysisKeys,
    boson: keyword(BOSONS),
    mass: z.tuple([positive, positive]),
    electroweak,
  }),
  higgs: z.strictObject({
    ...collider,
    ...analysisKeys,
    order,
    mass: positive.optional(),
    topMass: positive.optional(),
    fermi: positive.optional(),
  }),
  dis: z.strictObject({
    ...analysisKeys,
    energy: positive,
    beam: beam.optional(),
    lepton: keyword(['electron', 'positron']),
    exchange: keyword(['photon', 'neutral', 'charged']),
    q2Min: positive,
    order,
    electroweak,
    fermi: positive.optional(),
  }),
  'inclusive-jets': jets,
  dijets: jets,
  'top-pair': z.strictObject({ ...collider, ...analysisKeys, mass: positive.optional() }),
};
export type ProcessName = keyof typeof PROCESS_SETTINGS;
export type SettingsOf<Name extends ProcessName> = z.output<(typeof PROCESS_SETTINGS)[Name]>;

const drellYanCard = z.strictObject({
  process: keyword(['drell-yan']),
  description: section(z.string()),
  boson: keyword(BOSONS),
  order,
  energy: cardNumber,
  beams: collider.beams,
  bins: z.union([bin, z.array(bin)], { error: 'it must hold mass and rapidity, or be a list of such' }),
  differentialIn: z.array(keyword(['mass', 'rapidity'])).optional(),
  scaleFactor: cardNumber.optional(),
  electroweak,
  ...runKeys,
});
export type DrellYanCard = z.output<typeof drellYanCard>;

export const MODULE_NAME = /[.][cm]?[jt]s$/;

/** `settings` go to the module, which checks them. */
export const moduleCardSchema = z.strictObject({
  process: z.string().regex(MODULE_NAME),
  settings: section(z.record(z.string(), z.json())),
  ...analysisKeys,
  observables: analysisKeys.observables.optional(),
  ...runKeys,
});
export type ModuleCard = z.output<typeof moduleCardSchema>;

/** What the cards of all processes have. */
export type FillCard = Pick<DrellYanCard, keyof typeof runKeys> & { readonly process: string };

/** The cards of `gridfold fill`, by their process. The ranges of some values are checked by the process and the filler. */
export const CARD_SCHEMAS: ReadonlyMap<string, z.ZodType<FillCard>> = new Map<string, z.ZodType<FillCard>>([
  ['drell-yan', drellYanCard],
  ...Object.entries(PROCESS_SETTINGS).map(([name, { shape }]): [string, z.ZodType<FillCard>] => [
    name,
    z.strictObject({ process: keyword([name]), ...shape, ...runKeys }),
  ]),
]);

/** The keys whose text is never worked out as a formula of constants. */
export const TEXT_KEYS: ReadonlySet<string> = new Set(['process', 'description', 'reference', 'cuts', '$schema']);

export const PUBLISHED = { 'fill-card': z.union([...CARD_SCHEMAS.values(), moduleCardSchema]) };
