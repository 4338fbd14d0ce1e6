import { readdirSync } from 'node:fs';
import * as z from 'zod';
import { cardNumber } from '../schemas/fill-card.js';

/** A module of schemas/ names, in its export `PUBLISHED`, those of its schemas that users meet. */
const modules: { PUBLISHED?: Record<string, z.ZodType> }[] = await Promise.all(
  readdirSync(new URL('../schemas', import.meta.url))
    .filter((file) => file.endsWith('.ts'))
    .map((file) => import(new URL(`../schemas/${file}`, import.meta.url).href)),
);

/** The text of each file in schemas/json, by its path. */
export function jsonSchemas(): [string, string][] {
  return modules
    .flatMap(({ PUBLISHED = {} }) => Object.entries(PUBLISHED))
    .map(([name, schema]) => {
      const json = z.toJSONSchema(schema, {
        override({ zodSchema, jsonSchema }) {
          // A number in a card may be typed as a formula.
          if (zodSchema === cardNumber) Object.assign(jsonSchema, { type: ['number', 'string'] });
        },
      });
      return [`schemas/json/${name}.json`, `${JSON.stringify(json, undefined, 2)}\n`];
    });
}
