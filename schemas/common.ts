import * as z from 'zod';

export const count = z.int().nonnegative();
export const positive = z.number().positive();
export const metadataSchema = z.record(z.string(), z.string());
export const labelSchema = z.strictObject({ name: z.string(), unit: z.string() });
export const limitsSchema = z.array(z.tuple([z.number(), z.number()])).min(1);

export const orderSchema = z.strictObject({
  alphas: count,
  alpha: count,
  logXiR: count,
  logXiF: count,
  logXiA: count,
  onlyAtXiF: positive.optional(),
  contribution: z.string().optional(),
});

export const provenanceSchema = z.strictObject({
  history: z.array(z.string()),
  origin: z.string().optional(),
  run: z
    .strictObject({
      process: z.string(),
      settings: z.json(),
      method: z.enum(['vegas', 'gauss']),
      events: count,
      seeds: z.array(count),
    })
    .optional(),
});

/** A keyword that people type in any case. */
export function keyword<const Words extends readonly string[]>(words: Words): z.ZodType<Words[number]> {
  const spelt = (value: unknown): unknown =>
    words.find((word) => typeof value === 'string' && word.toLowerCase() === value.trim().toLowerCase()) ?? value;
  return z.preprocess(spelt, z.enum(words));
}
