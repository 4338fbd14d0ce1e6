import { QUARK_NAMES } from '../../../schemas/pdf-info.js';
import { knotTableOf } from '../../pdf/knot-table.js';
import { finiteCoupling, type Pdf } from '../../pdf/pdf.js';
import { rowScales, scaleKnots } from '../../pdf/tabulate.js';
import type { Flavours } from '../../qcd/flavours.js';
import { Z_MASS as MZ } from '../../qcd/z-mass.js';

export type Keys = Readonly<Record<string, unknown>>;

/** Gives αs to about 1e-6 by LHAPDF's interpolation. */
const COUPLING_DENSITY = 60;
const LIGHT_MASSES = [0, 0, 0];
/** How LHAPDF's sets say that a quark is never active. */
const NEVER = 1e10;

/** Lines of `Key: value`. JSON is a part of YAML, and keeps text as text. */
export function keyLines(keys: Keys): string {
  const text = (value: unknown): string =>
    Array.isArray(value) ? `[${value.map(text).join(', ')}]` : JSON.stringify(value);
  const name = (key: string): string => (/^\w+$/.test(key) ? key : JSON.stringify(key));
  return Object.entries(keys)
    .flatMap(([key, value]) => (value === undefined ? [] : [`${name(key)}: ${text(value)}\n`]))
    .join('');
}

/** The ends of a range of Q², and the thresholds inside it. */
export function edgesWithin(low: number, high: number, thresholds: readonly number[]): number[] {
  const inside = thresholds.filter(
    (q2, k) => q2 > low * (1 + 1e-6) && q2 < high * (1 - 1e-6) && !(q2 < thresholds[k - 1] * (1 + 1e-6)),
  );
  return [low, ...inside, high];
}

export function couplingKeys(pdf: Pdf, edges: readonly number[]): Keys {
  const [low, high] = [edges[0], edges[edges.length - 1]];
  const thresholds = knotTableOf(pdf) ? undefined : pdf.theory?.couplingFlavours.thresholds;
  const subgrids = scaleKnots(thresholds === undefined ? edges : edgesWithin(low, high, thresholds), COUPLING_DENSITY);
  const digits = (value: number): number => Number(value.toPrecision(12));
  return {
    AlphaS_MZ: digits(finiteCoupling(pdf, MZ * MZ)),
    AlphaS_Type: 'ipol',
    AlphaS_Qs: subgrids.flatMap((q2) => [...q2].map(Math.sqrt)),
    AlphaS_Vals: rowScales(subgrids).map((q2) => digits(finiteCoupling(pdf, q2))),
  };
}

function quarkKeys({ fewest, masses, thresholds }: Flavours): Keys {
  const keys = (prefix: string, squares: readonly number[]): [string, number][] => {
    const active = [...LIGHT_MASSES, ...Array<number>(fewest - LIGHT_MASSES.length).fill(0), ...squares.map(Math.sqrt)];
    return QUARK_NAMES.map((quark, k) => [prefix + quark, active[k] ?? NEVER]);
  };
  return Object.fromEntries([...keys('M', masses), ...keys('Threshold', thresholds)]);
}

/** What a PDF says of itself. */
export function theoryKeys({ particle = 2212, type = 'pdf', theory }: Pdf): Keys {
  return {
    Particle: particle,
    SetType: type.endsWith('fragmentation') ? 'fragfn' : undefined,
    Polarized: type.startsWith('polarised') || undefined,
    MZ,
    ...(theory && {
      OrderQCD: theory.loops - 1,
      AlphaS_OrderQCD: theory.couplingLoops - 1,
      FlavorScheme: theory.flavours.thresholds.length === 0 ? 'fixed' : 'variable',
      NumFlavors: theory.flavours.most,
      ...quarkKeys(theory.flavours),
    }),
  };
}
