import * as z from 'zod';
import { OBSERVABLES, PRESETS } from './bbn-names.js';

export const BBN_TABLE = 'bbn';

/** The axis on which the responses of a table lie, beside that of the same parameter for the abundances. */
export const coarseAxis = (parameter: string): string => `${parameter} (responses)`;

/** What a table's settings say beside its physics. */
export const tableRecordSchema = z.looseObject({
  /** `central` is the value that serves where a point leaves the parameter out; it may lie outside the range. */
  parameters: z
    .array(z.looseObject({ name: z.string(), from: z.number(), to: z.number(), log: z.boolean(), central: z.number() }))
    .min(1),
  observables: z.array(z.enum(OBSERVABLES)).min(2),
  sources: z.array(z.string()).min(3),
  /** The largest relative differences from direct solves that were found at points between the nodes. */
  checked: z.looseObject({ points: z.int(), abundances: z.number().nonnegative(), errors: z.number().nonnegative() }),
  /** The accuracy that was asked for. */
  accuracy: z.number().positive(),
  rates: z.array(z.object({ name: z.string(), source: z.string(), rate: z.array(z.number()), error: z.number() })),
  preset: z.enum(PRESETS),
  neutrinos: z.number(),
  decoupling: z.string(),
});

export type TableRecord = z.output<typeof tableRecordSchema>;
