import * as z from 'zod';
import { keyword } from './common.js';
import { BOSONS, INTERPOLATIONS, SCALE_MAPS, X_MAPS } from './names.js';

/** The reader of a card works out every formula before it applies this schema. */
export const cardNumber = z.number();
const whole = cardNumber.refine(Number.isSafeInteger, 'it must be a whole number');

const edges = z.union([cardNumber, z.array(cardNumber)], { error: 'it must be a number or a list of edges' });
const bin = z.strictObject({
  mass: edges,
  rapidity: z.union([edges, keyword(['all'])], { error: 'it must be a number, a list of edges or all' }).optional(),
});

const beam = z.union([whole, keyword(['proton', 'antiproton'])], {
  error: 'it must be proton, antiproton or a PDG id',
});

const axis = { min: cardNumber, max: cardNumber, nodes: whole, order: whole, interpolation: keyword(INTERPOLATIONS) };
const xAxis = z.strictObject({ ...axis, map: keyword(X_MAPS), a: cardNumber, reweight: z.boolean() }).partial();
const scaleAxis = z.strictObject({ ...axis, map: keyword(SCALE_MAPS), lambda: cardNumber }).partial();
const pdfName = z.union([z.string(), z.int()], { error: 'it must be the name, the path or the ID of a PDF set' });

/** A heading with nothing under it, as when its lines are commented out, says nothing. An empty number is an error. */
export function section<T>(schema: z.ZodType<T>): z.ZodOptional<z.ZodType<T | undefined>> {
  return z.preprocess((value) => value ?? undefined, schema.optional()).optional();
}

/** The card of `gridfold fill`. The ranges of its values are checked by the process and by the filler. */
export const fillCardSchema = z.strictObject({
  process: keyword(['drell-yan']),
  description: section(z.string()),
  boson: keyword(BOSONS),
  order: keyword(['LO', 'NLO']).optional(),
  energy: cardNumber,
  beams: z.tuple([beam, beam]).optional(),
  bins: z.union([bin, z.array(bin)], { error: 'it must hold mass and rapidity, or be a list of such' }),
  differentialIn: z.array(keyword(['mass', 'rapidity'])).optional(),
  scaleFactor: cardNumber.optional(),
  electroweak: section(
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
  ),
  axes: section(z.strictObject({ x: z.union([xAxis, z.array(xAxis)]), scale: scaleAxis }).partial()),
  method: keyword(['vegas', 'gauss']).optional(),
  events: whole.optional(),
  warmUp: whole.optional(),
  seed: whole.optional(),
  reference: z
    .union([pdfName, z.tuple([pdfName, pdfName])], { error: 'it must name a PDF set, or one for each beam' })
    .optional(),
  $schema: z.string().optional(),
});

export type FillCard = z.output<typeof fillCardSchema>;

/** The keys whose text is never a formula. */
export const TEXT_KEYS: ReadonlySet<string> = new Set(['description', 'reference', '$schema']);

export const PUBLISHED = { 'fill-card': fillCardSchema };
