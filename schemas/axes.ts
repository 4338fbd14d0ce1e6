import * as z from 'zod';
import { positive } from './common.js';
import { INTERPOLATIONS, SCALE_MAPS, X_MAPS } from './names.js';

const common = {
  min: positive,
  max: positive,
  nodes: z.int().positive(),
  interpolation: z.enum(INTERPOLATIONS),
  order: z.int().nonnegative(),
};

export const axisSchema = z.discriminatedUnion('variable', [
  z.strictObject({ variable: z.literal('x'), ...common, map: z.enum(X_MAPS), a: z.number(), reweight: z.boolean() }),
  z.strictObject({ variable: z.literal('scale'), ...common, map: z.enum(SCALE_MAPS), lambda: positive }),
]);
