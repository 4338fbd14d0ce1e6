import { InputError, invalidArgument, SettingError } from '../../../errors.js';
import { Complex } from '../../../numerics/complex.js';
import { gradedRule } from '../../../numerics/graded-rule.js';
import type { Pdf } from '../../../pdf/pdf.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { brief, quote, refuseUnknownKeys } from '../../../wording.js';
import { requirePoint } from '../../abundance/relic.js';
import { widthsAt } from '../../amplitudes/widths.js';
import type { Field } from '../../model/fields.js';
import type { ModelPoint } from '../../model/point.js';
import { edgesWithin, overPanels, refined } from '../curve.js';
import { demand } from '../settings.js';
import { type Collider, type ColliderSettings, colliderOf, finalName, thresholdOf } from './settings.js';
import { type Production, probesOf, Subprocess } from './subprocess.js';

export interface ColliderOptions {
  /** Whether widths include virtual W and Z. Default true. */
  readonly offShell?: boolean;
  readonly onWarning?: WarningHandler;
}

/** One mass in one bin. Its part of σ is Σ weight αs^power ∫ dy f₁(x₁) f₂(x₂), with x = mass exp(±y)/√s. */
export interface Slice {
  readonly bin: number;
  readonly mass: number;
  readonly rapidity: readonly [number, number];
  /** Weights in pb. The PDG ids are those in the first and in the second beam. */
  readonly terms: readonly {
    readonly pids: readonly [number, number];
    readonly power: number;
    readonly weight: number;
  }[];
}

/** The widest panel in ln M, and its nodes. PDFs fall steeply, but smoothly. */
const [PANEL, MASS_NODES] = [0.5, 6];
export const RAPIDITY_NODES = 40;
const TOLERANCE = 1e-7;

/** Visits masses with their weights dM², for one final state in one range. */
function overMasses(
  subprocesses: readonly Subprocess[],
  threshold: number,
  low: number,
  high: number,
  visit: (mass: number, weight: number) => void,
): void {
  const poles = [
    ...new Map(subprocesses.flatMap(({ resonances }) => resonances.map((pole) => [pole.name, pole]))).values(),
  ];
  const bare = poles.find(({ re, im }) => im === 0 && re >= low && re <= high);
  if (bare)
    throw new InputError(
      'OUT_OF_RANGE',
      `${bare.name} has no width, and its pole at ${brief(bare.re)} GeV lies in the range. Pin its width.`,
    );
  // In y = √(M - threshold), the opening of the phase space is smooth.
  const inRoot = poles.map(({ re, im }) => new Complex(re - threshold, im).sqrt());
  const edges = refined([low, high], PANEL).map((mass) => Math.sqrt(mass - threshold));
  for (let k = 1; k < edges.length; k++)
    gradedRule(edges[k - 1], edges[k], inRoot, TOLERANCE, MASS_NODES + (k === 1 ? 4 : 0), (y, weight) =>
      visit(threshold + y * y, 4 * y * (threshold + y * y) * weight),
    );
}

/** Without a cut, a massless exchange is held back only by the masses of the quarks, which a hadron does not have. */
function refuseCollinear(point: ModelPoint, final: readonly Field[], { ptMin, partons }: Collider): void {
  const soft =
    final.find((field) => partons.includes(field) && Math.abs(field.pdg) !== 4 && Math.abs(field.pdg) !== 5) ??
    final.find((field) => field.spin2 === 2 && point.mass(field) === 0);
  demand(
    soft === undefined || final.length === 1 || ptMin > 0,
    ['ptMin'],
    ptMin,
    `above 0, since the cross section with ${soft?.name} diverges along the beam`,
  );
}

function slicesOfFinal(
  point: ModelPoint,
  collider: Collider,
  final: readonly Field[],
  options: ColliderOptions,
): Slice[] {
  const { energy, partons, bins, ptMin } = collider;
  refuseCollinear(point, final, collider);
  const threshold = thresholdOf(point, final, ptMin);
  // A heavy particle keeps its mass only up to the scale of its pair's threshold.
  const rest = thresholdOf(point, final, 0);
  const scale = final.some((field) => point.mass(field) > 10) ? rest : Math.max(threshold, bins[0].mass[0]);
  const production: Production = {
    final,
    ptMin,
    widths: widthsAt(point, options.offShell),
    probes: probesOf(point, scale),
    scale,
    warn: options.onWarning ?? emitWarning,
  };
  const subprocesses = partons.flatMap((a, k) =>
    partons.slice(k).flatMap((b) => Subprocess.of([a, b], production) ?? []),
  );
  if (subprocesses.length === 0) return [];
  const slices: Slice[] = [];
  for (const range of new Set(bins.map(({ mass }) => mass))) {
    const own = [...bins.entries()].filter(([, { mass }]) => mass === range);
    const add = (mass: number, weight: number): void => {
      const terms = subprocesses.flatMap((subprocess) => {
        const [a, b] = subprocess.partons.map(({ pdg }) => pdg);
        const orders: [number, number][] =
          a === b
            ? [[a, b]]
            : [
                [a, b],
                [b, a],
              ];
        return subprocess.at(mass).flatMap((sigma, k) =>
          sigma === 0
            ? []
            : orders.map((pids) => ({
                pids,
                power: subprocess.powers[k],
                weight: (weight * sigma) / (energy * energy),
              })),
        );
      });
      const most = Math.log(energy / mass);
      for (const [bin, { rapidity }] of own) {
        const [low, high] = [Math.max(rapidity[0], -most), Math.min(rapidity[1], most)];
        if (high > low && terms.length > 0) slices.push({ bin, mass, rapidity: [low, high], terms });
      }
    };
    const [low, high] = [Math.max(range[0], threshold), Math.min(range[1], energy)];
    if (!(high > low)) continue;
    if (final.length === 1) {
      if (threshold >= range[0]) add(threshold, 1);
      continue;
    }
    const edges = edgesWithin(
      low,
      high,
      own.flatMap(([, { rapidity }]) => rapidity.map((edge) => energy * Math.exp(-Math.abs(edge)))),
    );
    for (let k = 1; k < edges.length; k++) overMasses(subprocesses, threshold, edges[k - 1], edges[k], add);
  }
  return slices;
}

/** The quadrature in the mass, with the partonic cross sections at its nodes. */
export function slicesOf(point: ModelPoint, collider: Collider, options: ColliderOptions): Slice[] {
  return collider.finals.flatMap((final) => slicesOfFinal(point, collider, final, options));
}

export function noProduction({ finals }: Collider): SettingError {
  return new SettingError(
    ['final'],
    `is ${quote(finals.map(finalName).join('; '))}, which no two partons make at tree level at this point, or not in these bins`,
  );
}

/** σ in pb for each bin. One PDF serves a hadron and its antiparticle. */
export function foldSlices(
  slices: readonly Slice[],
  { energy, bins, beams, scaleAt }: Collider,
  pdf: Pdf,
): Float64Array {
  if (typeof pdf?.xfxQ2 !== 'function' || typeof pdf.alphasQ2 !== 'function')
    throw invalidArgument(`A PDF is needed, as set.member(0), not ${quote(pdf)}.`);
  const hadron = pdf.particle ?? 2212;
  demand(
    beams.every((id) => Math.abs(id) === Math.abs(hadron)),
    ['beams'],
    beams,
    `the hadron ${hadron} of the PDF, or its antiparticle. For two PDFs, fill a grid`,
  );
  const sums = new Float64Array(bins.length);
  const densities = [new Float64Array(27), new Float64Array(27)];
  for (const { bin, mass, rapidity, terms } of slices) {
    const scale2 = scaleAt(mass) ** 2;
    const alphas = pdf.alphasQ2(scale2);
    const weights = terms.map(({ weight, power }) => weight * alphas ** power * (energy / mass) ** 2);
    const used = [0, 1].map((side) => [...new Set(terms.map(({ pids }) => pids[side]))]);
    overPanels(rapidity, RAPIDITY_NODES, (y, weight) => {
      for (const side of [0, 1]) {
        const x = (mass / energy) * Math.exp(side === 0 ? y : -y);
        for (const pid of used[side])
          densities[side][pid + 5] = pdf.xfxQ2(pid === 21 || beams[side] === hadron ? pid : -pid, x, scale2);
      }
      for (const [k, { pids }] of terms.entries())
        sums[bin] += weight * weights[k] * densities[0][pids[0] + 5] * densities[1][pids[1] + 5];
    });
  }
  if (!sums.every(Number.isFinite)) throw new InputError('NOT_FINITE', 'The PDF gave a value that is not finite.');
  return sums;
}

/** The leading-order cross section in pb for each bin, without a grid. */
export function hadronicCrossSection(
  point: ModelPoint,
  settings: ColliderSettings,
  pdf: Pdf,
  options: ColliderOptions = {},
): Float64Array {
  requirePoint(point, 'hadronicCrossSection');
  refuseUnknownKeys(options, new Set(['offShell', 'onWarning']), 'hadronicCrossSection');
  const collider = colliderOf(point, settings);
  const slices = slicesOf(point, collider, options);
  if (slices.length === 0) throw noProduction(collider);
  return foldSlices(slices, collider, pdf);
}
