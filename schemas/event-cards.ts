import * as z from 'zod';
import { count, keyword, labelSchema, limitsSchema, positive } from './common.js';
import { axesKey, beam, cardNumber, observableKeys, pdfNames, section, whole } from './fill-card.js';

const files = z.union([z.string(), z.array(z.string())], { error: 'it must be a path or a list of paths' });
const shared = {
  description: section(z.string()),
  axes: axesKey,
  reference: pdfNames.optional(),
  $schema: z.string().optional(),
};

/** How Les Houches and HepMC events become grids. */
export const eventCardSchema = z.strictObject({
  kind: keyword(['events']).optional(),
  files: files.optional(),
  combine: keyword(['average', 'add']).optional(),
  ...observableKeys,
  particles: section(z.record(z.string(), z.union([whole, z.array(whole)]))),
  processes: z.array(whole).min(1).optional(),
  alphasPower: z
    .union([count, z.record(z.string().regex(/^-?\d+$/), count)], {
      error: 'it must be a whole number, or give one for each process number',
    })
    .optional(),
  generatedWith: pdfNames.optional(),
  divideBy: keyword(['set', 'file']).optional(),
  approximate: z.boolean().optional(),
  beams: z.tuple([beam, beam]).optional(),
  ...shared,
});
export type EventCard = z.output<typeof eventCardSchema>;

const powers = z.strictObject({ alphas: count, alpha: count, logXiR: count, logXiF: count }).partial();
const entry = z.strictObject({ pids: z.array(whole), factor: cardNumber.default(1) });

/** What the grid of a stream of weights holds. */
export const weightCardSchema = z.strictObject({
  kind: keyword(['weights']).optional(),
  bins: z.union(
    [z.array(cardNumber), z.array(z.strictObject({ limits: limitsSchema, normalisation: cardNumber.default(1) }))],
    {
      error: 'it must be a list of edges, or of bins with their limits',
    },
  ),
  differential: z.boolean().optional(),
  orders: z.array(powers).min(1),
  channels: z.union(
    [
      keyword(['jets', 'dis', 'gamma-z', 'w-plus', 'w-minus']),
      z.array(z.union([z.array(entry), z.strictObject({ name: z.string(), entries: z.array(entry) })])).min(1),
    ],
    { error: 'it must name a preset, or list the entries of each channel' },
  ),
  beams: z.array(beam).min(1).max(2).optional(),
  energy: positive.optional(),
  labels: z.strictObject({ dimensions: z.array(labelSchema), value: labelSchema }).optional(),
  trials: whole.min(1).optional(),
  lastEvent: whole.optional(),
  ...shared,
});
export type WeightCard = z.input<typeof weightCardSchema>;

export const EVENT_TEXT_KEYS: ReadonlySet<string> = new Set([
  'files',
  'cuts',
  'generatedWith',
  'reference',
  'description',
  'labels',
  'name',
  '$schema',
]);

export const PUBLISHED = { 'event-card': eventCardSchema, 'weight-card': weightCardSchema };
