import * as z from 'zod';
import {
  comparisonSettings,
  componentSchema,
  errorSettings,
  heading,
  plainSettings,
  rangesSchema,
} from './bbn-settings.js';
import { BBN_TABLE } from './bbn-table.js';
import { keyword } from './common.js';
import { cardNumber } from './fill-card.js';

const text = z.string().min(1);

/** One of `file`, `rate` and `reaclib` is needed; the reader says which other keys go with it. */
const rateSchema = z
  .strictObject({
    reaction: text,
    file: text,
    rate: z.union([z.number().nonnegative(), text], { error: 'it must be a number or a formula in T9' }),
    source: z.union([text, z.number()], { error: 'it must be text' }),
    errorFactor: cardNumber.min(1),
    reverse: z.strictObject({ factor: cardNumber.nonnegative(), q9: cardNumber }),
    reaclib: text,
    massCut: cardNumber,
    replace: z.boolean(),
  })
  .partial();

/** The card of `gridfold bbn`, and with `kind: bbn` also that of `gridfold fill`. */
export const bbnCardSchema = z
  .strictObject({
    kind: keyword([BBN_TABLE]),
    description: heading(z.string()),
    ...plainSettings,
    components: heading(z.array(componentSchema)),
    rates: heading(z.array(rateSchema)),
    primat: text,
    ...errorSettings,
    ...comparisonSettings,
    scan: heading(rangesSchema),
    parameters: heading(rangesSchema),
    accuracy: cardNumber.positive(),
  })
  .partial();

export type BbnCardData = z.output<typeof bbnCardSchema>;
export type RateEntry = z.output<typeof rateSchema>;

export const PUBLISHED = { 'bbn-card': bbnCardSchema };
