import * as z from 'zod';
import { gridHeaderSchema, tableHeaderSchema } from '../schemas/file-header.js';
import { cardNumber, fillCardSchema } from '../schemas/fill-card.js';
import { closureSchema, infoSchema, predictionSchema } from '../schemas/results.js';

const SCHEMAS: Record<string, z.ZodType> = {
  'fill-card': fillCardSchema,
  'grid-header': gridHeaderSchema,
  'table-header': tableHeaderSchema,
  'convolve-result': predictionSchema,
  'fill-result': closureSchema,
  'info-result': infoSchema,
};

/** The text of each file in schemas/json, by its path. */
export function jsonSchemas(): [string, string][] {
  return Object.entries(SCHEMAS).map(([name, schema]) => {
    const json = z.toJSONSchema(schema, {
      override({ zodSchema, jsonSchema }) {
        // A number in a card may be typed as a formula.
        if (zodSchema === cardNumber) Object.assign(jsonSchema, { type: ['number', 'string'] });
      },
    });
    return [`schemas/json/${name}.json`, `${JSON.stringify(json, undefined, 2)}\n`];
  });
}
