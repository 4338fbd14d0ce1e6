import * as z from 'zod';

const entry = z.union([z.number(), z.string()]);
const header = z.object({ name: entry.default(''), units: entry.nullish() });

/** A data table of HEPData. Its numbers may be text, and its errors percentages. */
export const hepDataSchema = z.object({
  independent_variables: z.array(
    z.object({ header, values: z.array(z.object({ low: entry, high: entry, value: entry }).partial()) }),
  ),
  dependent_variables: z
    .array(
      z.object({
        header,
        values: z.array(
          z.object({
            value: entry.nullable(),
            errors: z
              .array(
                z
                  .object({
                    label: entry,
                    symerror: entry,
                    asymerror: z.object({ plus: entry.nullable(), minus: entry.nullable() }),
                  })
                  .partial(),
              )
              .nullish(),
          }),
        ),
      }),
    )
    .min(1),
});
