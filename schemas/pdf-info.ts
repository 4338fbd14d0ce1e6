import * as z from 'zod';
import { keyword } from './common.js';
import { EXTRAPOLATORS, INTERPOLATORS } from './names.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

/** Sets are written by Fortran and by hand, so a number may be quoted or have a D exponent. */
function spelt<T>(schema: z.ZodType<T>): z.ZodType<T> {
  const parse = (value: unknown): unknown =>
    typeof value === 'string' && NUMBER.test(value.trim()) ? Number(value.replace(/d/i, 'e')) : value;
  return z.preprocess(parse, schema);
}

const positive = spelt(z.number().positive());
const mass = spelt(z.number().nonnegative());

export const QUARK_NAMES = ['Down', 'Up', 'Strange', 'Charm', 'Bottom', 'Top'] as const;
type QuarkKey = `${'' | 'AlphaS_'}${'M' | 'Threshold'}${(typeof QUARK_NAMES)[number]}`;

const quarkKeys = Object.fromEntries(
  ['M', 'Threshold', 'AlphaS_M', 'AlphaS_Threshold'].flatMap((prefix) =>
    QUARK_NAMES.map((quark) => [prefix + quark, mass.optional()]),
  ),
) as Record<QuarkKey, z.ZodOptional<typeof mass>>;

const scheme = keyword(['fixed', 'variable']).optional();
const flavours = spelt(z.int().min(0).max(6)).optional();

/** The keys of an LHAPDF6 set that bear on its uncertainty. */
export const setInfoSchema = z.object({
  NumMembers: spelt(z.int().positive()),
  ErrorType: z.string().optional(),
  ErrorConfLevel: spelt(z.number().lt(100)).optional(),
  DataVersion: spelt(z.number()).optional(),
});

/** The keys that bear on the densities of a member, with the defaults of a stock LHAPDF. */
export const memberInfoSchema = z.object({
  Format: z.literal('lhagrid1'),
  Flavors: z.array(spelt(z.int())).min(1),
  Particle: spelt(z.int()).optional(),
  SetType: z.string().optional(),
  Polarized: z.boolean().optional(),
  Interpolator: keyword(INTERPOLATORS).default('logcubic'),
  Extrapolator: keyword(EXTRAPOLATORS).default('continuation'),
  ForcePositive: z
    .preprocess((value) => (typeof value === 'boolean' ? Number(value) : value), spelt(z.literal([0, 1, 2])))
    .default(0),
});

/** The keys that bear on the coupling. They are checked when it is first needed, since some sets have none. */
export const couplingInfoSchema = z.object({
  AlphaS_Type: keyword(['ipol', 'analytic', 'ode']).default('analytic'),
  AlphaS_Qs: z.array(positive).optional(),
  AlphaS_Vals: z.array(positive).optional(),
  AlphaS_OrderQCD: spelt(z.int().min(0).max(5)).default(5),
  AlphaS_MZ: mass.optional(),
  AlphaS_Reference: positive.optional(),
  AlphaS_MassReference: positive.optional(),
  AlphaS_Lambda3: mass.optional(),
  AlphaS_Lambda4: mass.optional(),
  AlphaS_Lambda5: mass.optional(),
  AlphaS_FlavorScheme: scheme,
  AlphaS_NumFlavors: flavours,
  FlavorScheme: scheme,
  NumFlavors: flavours,
  MZ: positive.default(91.1876),
  ...quarkKeys,
});

export type MemberInfo = z.output<typeof memberInfoSchema>;
export type CouplingInfo = z.output<typeof couplingInfoSchema>;
