import * as z from 'zod';
import { count, keyword } from './common.js';
import { cardNumber } from './fill-card.js';
import { CHANNEL_TABLE, THERMAL_TABLE } from './relic-tables.js';

const values = z.record(z.string(), cardNumber);
const names = z.array(z.coerce.string());

export const channelCardSchema = z.strictObject({
  kind: keyword([CHANNEL_TABLE]),
  /** A built-in name, or a folder. Paths start at the card. */
  model: z.string(),
  par: z.string().optional(),
  slha: z.string().optional(),
  slhaWidths: z.boolean().optional(),
  set: values.optional(),
  pin: values.optional(),
  couplings: names,
  sectors: z.record(z.string(), names).optional(),
  feeble: names.optional(),
  exclude: names.optional(),
  offShell: z.boolean().optional(),
  lowestX: cardNumber.optional(),
  boltzmannCut: cardNumber.optional(),
  tolerance: cardNumber.optional(),
});

export const thermalCardSchema = z.strictObject({
  kind: keyword([THERMAL_TABLE]),
  lowestX: cardNumber.optional(),
  thresholds: z.array(cardNumber).optional(),
  resonances: z.array(z.strictObject({ mass: cardNumber, width: cardNumber })).optional(),
  tolerance: cardNumber.optional(),
});

const numbers = z.array(z.number());
const shares = z.array(z.strictObject({ channel: z.string(), share: z.number() }));

/** What `gridfold relic --json` prints. */
export const relicResultSchema = z.strictObject({
  omegaH2: z.number(),
  xF: z.number().nullable(),
  solved: z.strictObject({ name: z.string(), value: z.number() }).optional(),
  sectors: z.array(
    z.strictObject({
      sector: count,
      particle: z.string(),
      mass: z.number(),
      yield: z.number(),
      omegaH2: z.number(),
      fraction: z.number(),
      xF: z.number().nullable(),
    }),
  ),
  asymmetry: z.number().optional(),
  reheating: z
    .strictObject({ temperature: z.number(), highestTemperature: z.number(), scaleFactor: z.number() })
    .optional(),
  channels: shares,
  evolution: z.strictObject({ temperature: numbers, yields: z.array(numbers), equilibrium: z.array(numbers) }),
});

/** What `gridfold relic-scan --json` prints. The last parameter runs fastest. */
export const relicScanSchema = z.strictObject({
  parameters: z.array(z.strictObject({ name: z.string(), values: numbers })),
  solvedFor: z.string().optional(),
  points: z.array(
    z.strictObject({
      values: numbers,
      /** By name: `omegaH2`, `xF`, the parameter that was solved for, and any signals. Empty for a failed point. */
      results: z.record(z.string(), z.number()),
      failure: z.strictObject({ code: z.string(), message: z.string() }).optional(),
    }),
  ),
});

export type RelicScan = z.output<typeof relicScanSchema>;

export const PUBLISHED = {
  'relic-channels-card': channelCardSchema,
  'thermal-weights-card': thermalCardSchema,
  'relic-result': relicResultSchema,
  'relic-scan-result': relicScanSchema,
};
