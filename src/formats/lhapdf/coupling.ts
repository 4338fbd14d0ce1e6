import { type CouplingInfo, couplingInfoSchema, QUARK_NAMES } from '../../../schemas/pdf-info.js';
import { analyticCoupling, type FlavourScheme, solvedCoupling } from '../../pdf/alphas-running.js';
import { tabulatedCoupling } from '../../pdf/alphas-table.js';
import type { PdfTheory, ScaleRange } from '../../pdf/pdf.js';
import { Flavours } from '../../qcd/flavours.js';
import type { Metadata } from './metadata.js';

export interface Coupling {
  readonly alphasQ2: (q2: number) => number;
  readonly range?: ScaleRange;
}

/** Of d, u, s, c, b and t in a stock `lhapdf.conf`. */
const STOCK_MASSES = [0.005, 0.002, 0.1, 1.29, 4.19, 172.9];

function flavourScheme(info: CouplingInfo): FlavourScheme {
  const allSix = (prefix: 'AlphaS_M' | 'AlphaS_Threshold' | 'Threshold'): number[] | undefined => {
    const values = QUARK_NAMES.map((quark) => info[`${prefix}${quark}`]).filter((value) => value !== undefined);
    return values.length === QUARK_NAMES.length ? values : undefined;
  };
  const masses = allSix('AlphaS_M') ?? QUARK_NAMES.map((quark, k) => info[`M${quark}`] ?? STOCK_MASSES[k]);
  const mostFlavours = info.AlphaS_NumFlavors ?? info.NumFlavors ?? 5;
  const fixed = (info.AlphaS_FlavorScheme ?? info.FlavorScheme) === 'fixed';
  return {
    loops: info.AlphaS_OrderQCD,
    masses,
    thresholds: allSix('AlphaS_Threshold') ?? allSix('Threshold') ?? masses,
    fewestFlavours: fixed ? mostFlavours : 0,
    mostFlavours,
  };
}

function fromTable(metadata: Metadata, { AlphaS_Qs: scales = [], AlphaS_Vals: values = [] }: CouplingInfo): Coupling {
  if (scales.length !== values.length || new Set(scales).size < 2) {
    const problem = `AlphaS_Qs has ${scales.length} entries and AlphaS_Vals ${values.length}; they must be as many, on two or more scales`;
    throw metadata.error(['AlphaS_Qs'], problem);
  }
  const falls = scales.findIndex((scale, k) => scale < scales[k - 1]);
  if (falls >= 0) throw metadata.error(['AlphaS_Qs', falls], `AlphaS_Qs must rise, but falls to ${scales[falls]}`);
  const knots = scales.map((scale) => scale * scale);
  return { alphasQ2: tabulatedCoupling(knots, values), range: { q2Min: knots[0], q2Max: knots[knots.length - 1] } };
}

function fromLambda(metadata: Metadata, info: CouplingInfo, scheme: FlavourScheme): Coupling {
  const lambdas = new Map(([3, 4, 5] as const).map((nf): [number, number] => [nf, info[`AlphaS_Lambda${nf}`] ?? 0]));
  const given = [...lambdas.keys()].filter((nf) => lambdas.get(nf) !== 0);
  const fewestFlavours = Math.max(scheme.fewestFlavours, given[0] ?? 3);
  const mostFlavours = Math.max(fewestFlavours, Math.min(scheme.mostFlavours, given.at(-1) ?? 5));
  for (let nf = fewestFlavours; nf <= mostFlavours; nf++) {
    if (given.includes(nf)) continue;
    throw metadata.error(
      [`AlphaS_Lambda${nf}`],
      `alpha_s is of type analytic, which needs a positive AlphaS_Lambda${nf}`,
    );
  }
  return { alphasQ2: analyticCoupling({ ...scheme, fewestFlavours, mostFlavours }, lambdas) };
}

/** The coupling that the `AlphaS_` keys of a member describe. */
export function readCoupling(name: string, metadata: Metadata): Coupling {
  const info = metadata.read(couplingInfoSchema);
  if (info.AlphaS_Type === 'ipol') return fromTable(metadata, info);
  const scheme = flavourScheme(info);
  if (info.AlphaS_Type === 'analytic' && scheme.loops > 0) return fromLambda(metadata, info, scheme);
  const { AlphaS_Reference: reference, AlphaS_MassReference: scale } = info;
  const [alphas, mu] = reference !== undefined && scale !== undefined ? [reference, scale] : [info.AlphaS_MZ, info.MZ];
  if (!alphas)
    throw metadata.error(['AlphaS_MZ'], 'alpha_s needs AlphaS_MZ, or AlphaS_Reference with AlphaS_MassReference');
  return { alphasQ2: scheme.loops === 0 ? () => alphas : solvedCoupling(name, scheme, alphas, mu) };
}

/** How a member was evolved, if its keys say so. */
export function readTheory(metadata: Metadata, scales: ScaleRange): PdfTheory | undefined {
  const info = metadata.read(couplingInfoSchema);
  const order = Number(metadata.keys.OrderQCD ?? metadata.keys.OrderQcd);
  const most = info.NumFlavors ?? 0;
  const heavy = QUARK_NAMES.slice(3, most);
  const masses = heavy.map((quark) => (info[`M${quark}`] ?? 0) ** 2);
  const thresholds = heavy.map((quark, k) => (info[`Threshold${quark}`] ?? 0) ** 2 || masses[k]);
  const fixed = info.FlavorScheme === 'fixed';
  if (!(order >= 0 && most >= 3 && (fixed || thresholds.every((q2, k) => q2 > (thresholds[k - 1] ?? 0)))))
    return undefined;
  const flavours = fixed ? new Flavours(most, [], []) : new Flavours(3, thresholds, masses);
  return { loops: order + 1, couplingLoops: order + 1, flavours, couplingFlavours: flavours, scales };
}
