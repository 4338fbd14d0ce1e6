import * as z from 'zod';

/** A SUSY Les Houches Accord file. Block names are in capitals. */
const slhaSchema = z.strictObject({
  blocks: z.array(
    z.strictObject({
      name: z.string(),
      scale: z.number().optional(),
      entries: z.array(z.strictObject({ key: z.array(z.int()), value: z.number(), comment: z.string().optional() })),
      /** The words of each row that is no entry: one with text, or with several values. */
      otherRows: z.array(z.array(z.string())).optional(),
    }),
  ),
  decays: z.array(
    z.strictObject({
      pdg: z.int(),
      width: z.number(),
      comment: z.string().optional(),
      channels: z.array(
        z.strictObject({ branching: z.number(), products: z.array(z.int()), comment: z.string().optional() }),
      ),
    }),
  ),
});

const tableSchema = z.strictObject({
  file: z.string(),
  rows: z.array(z.strictObject({ line: z.int(), fields: z.array(z.string()) })),
});

/** The four tables of a CalcHEP model as plain data, which threads and stored tables can carry. */
export const modelSourceSchema = z.strictObject({
  name: z.string(),
  parameters: tableSchema,
  constraints: tableSchema,
  particles: tableSchema,
  vertices: tableSchema,
  /** The files that the constraints name, where they exist. */
  files: z.record(z.string(), slhaSchema),
  /** What `slhaVal` sees before any `slhaRead`. */
  spectrum: slhaSchema.optional(),
});

export type Slha = z.output<typeof slhaSchema>;
export type SourceTable = z.output<typeof tableSchema>;
export type ModelSource = z.output<typeof modelSourceSchema>;
