import * as z from 'zod';
import { count, positive } from './common.js';

export const CHANNEL_TABLE = 'relic-channels';
export const THERMAL_TABLE = 'thermal-weights';

const values = z.record(z.string(), z.number());

/** The settings of a channel table. Indices count from 0, and masses are in GeV. */
export const channelSettingsSchema = z.looseObject({
  model: z.string(),
  /** What may change, with the values of the card. */
  couplings: values,
  /** What may not: the other inputs, the pinned quantities, and the loop-induced vertices that would follow the couplings. */
  fixed: values,
  pinned: values,
  held: values,
  offShell: z.boolean(),
  tolerance: positive,
  sectors: z
    .array(
      z.strictObject({
        label: count,
        species: z.array(z.strictObject({ name: z.string(), mass: positive, states: positive })).min(1),
        selfConjugate: z.boolean(),
        neutral: z.boolean(),
      }),
    )
    .min(1),
  /** The powers of the couplings, and then of the m Γ of the resonances. */
  monomials: z.array(z.array(z.int())),
  /** The particles whose widths follow the couplings. `width` is a row of the array of that name. */
  resonances: z.array(z.strictObject({ particle: z.string(), mass: positive, width: count, narrowest: positive })),
  classes: z.array(
    z.strictObject({ name: z.string(), incoming: z.array(count), outgoing: z.array(count), gap: z.number() }),
  ),
  /** Stretches of the axis `energy`, each from a threshold up. */
  rules: z.array(z.strictObject({ threshold: positive, first: count, count })),
  channels: z.array(
    z.strictObject({
      name: z.string(),
      class: count,
      /** With resonances, the channel is in `residue`, on this rule. Otherwise it is in `rate`. */
      rule: count.optional(),
      resonances: z.array(count),
      /** Those of them whose peak is counted as a decay. */
      subtracted: z.array(count),
      /** Pairs of widths, visible and total, whose ratio multiplies the channel. */
      survival: z.array(z.tuple([count, count])),
    }),
  ),
  decays: z.array(z.strictObject({ name: z.string(), class: count, mass: positive, states: positive, width: count })),
});

export type ChannelSettings = z.output<typeof channelSettingsSchema>;

export const PUBLISHED = { 'relic-channels-settings': channelSettingsSchema };
