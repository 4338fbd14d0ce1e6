import { LIMIT_KINDS, type LimitCurve } from '../../../../schemas/signal-data.js';
import { STATISTICS } from '../../../../schemas/signal-names.js';
import { InputError } from '../../../errors.js';
import { brief, refuseUnknownKeys } from '../../../wording.js';
import { demand, knownKeys, notNegative, positive, risingEdges } from '../settings.js';
import type { DetectorTarget } from './nuclei.js';
import { type Efficiency, RECOIL_KEYS, type RecoilOptions, type RecoilSpectrum, recoilSpectrum } from './recoil.js';
import { type Scatterers, scattererOf } from './scatterer.js';
import {
  checkedConfidence,
  chi2PValue,
  feldmanCousinsLimit,
  feldmanCousinsPValue,
  maximumGapLimit,
  maximumGapPValue,
  poissonLimit,
  poissonPValue,
  signalAt,
} from './statistics.js';

/** A search for recoils. Energies are in keV. */
export interface Experiment {
  readonly name?: string;
  readonly target: DetectorTarget;
  /** kg day */
  readonly exposure: number;
  /** The ends of the window; for `chi2`, the edges of its bins. */
  readonly energies: readonly number[];
  readonly efficiency?: Efficiency;
  /** Default `feldman-cousins`, or `maximum-gap` if only `events` are given. */
  readonly statistic?: (typeof STATISTICS)[number];
  /** The number of events, in all or by bin. Default: that of `events`, or 0. */
  readonly observed?: number | readonly number[];
  readonly background?: number | readonly number[];
  /** For `chi2`: the error of each bin. Default: the root of its count. */
  readonly errors?: readonly number[];
  /** The energies of the events. */
  readonly events?: readonly number[];
  /** Default 0.9. */
  readonly confidence?: number;
}

export interface Exclusion {
  readonly statistic: (typeof STATISTICS)[number];
  readonly confidence: number;
  /** Signal events in the window. */
  readonly expected: number;
  readonly pValue: number;
  /** The expected signal over the largest allowed one of its shape. The cross sections over this are the limit. */
  readonly ratio: number;
}

/** A test of the size of a signal of given shape. */
interface Test {
  readonly pValue: (signal: number) => number;
  readonly limit: number;
}

const KEYS = [
  'name',
  'target',
  'exposure',
  'energies',
  'efficiency',
  'statistic',
  'observed',
  'background',
  'errors',
  'events',
  'confidence',
];

function counts(given: number | readonly number[], key: string): number[] {
  return [given].flat().map((value) => notNegative(value, key));
}

function countingTest(experiment: Experiment, statistic: string, confidence: number, events: readonly number[]): Test {
  const [observed, background] = [
    counts(experiment.observed ?? events.length, 'observed'),
    counts(experiment.background ?? 0, 'background'),
  ].map((list) => list.reduce((sum, value) => sum + value, 0));
  const [pValue, limit] =
    statistic === 'poisson' ? [poissonPValue, poissonLimit] : [feldmanCousinsPValue, feldmanCousinsLimit];
  return { pValue: (signal) => pValue(observed, background, signal), limit: limit(observed, background, confidence) };
}

function gapTest(spectrum: RecoilSpectrum, ends: readonly number[], confidence: number): Test {
  const gaps = spectrum.binned([...new Set(ends)].sort((a, b) => a - b));
  const gap = gaps.reduce((most, each) => Math.max(most, each)) / gaps.reduce((sum, each) => sum + each) || 1;
  return { pValue: (signal) => maximumGapPValue(gap, signal), limit: maximumGapLimit(gap, confidence) };
}

function chi2Test(experiment: Experiment, rates: Float64Array, confidence: number): Test {
  const perBin = (given: number | readonly number[] | undefined, key: string): number[] => {
    demand([given ?? []].flat().length === rates.length, [key], given, `a number for each of the ${rates.length} bins`);
    return counts(given ?? [], key);
  };
  const observed = perBin(experiment.observed, 'observed');
  const background = perBin(experiment.background ?? observed.map(() => 0), 'background');
  const errors = perBin(experiment.errors ?? observed.map(Math.sqrt), 'errors');
  demand(!errors.includes(0), ['errors'], experiment.errors, 'given, and above 0, where a bin has no events');
  const total = rates.reduce((sum, rate) => sum + rate);
  const shape = rates.map((rate, k) => (total > 0 ? rate / total : 1 / rates.length) / errors[k]);
  const pulls = observed.map((count, k) => (count - background[k]) / errors[k]);
  const pValue = (signal: number): number =>
    chi2PValue(
      pulls.reduce((sum, pull, k) => sum + (pull - signal * shape[k]) ** 2, 0),
      rates.length,
    );
  const best = Math.max(
    0,
    shape.reduce((sum, each, k) => sum + each * pulls[k], 0) / shape.reduce((sum, each) => sum + each * each, 0),
  );
  return { pValue, limit: pValue(best) > 1 - confidence ? signalAt(pValue, 1 - confidence, best) : 0 };
}

/** What an experiment says of this dark matter. */
export function exclusionBy(
  experiment: Experiment,
  darkMatter: Scatterers,
  options: Omit<RecoilOptions, 'efficiency'> = {},
): Exclusion {
  knownKeys(experiment, KEYS, ['experiment']);
  refuseUnknownKeys(options, new Set(RECOIL_KEYS.filter((key) => key !== 'efficiency')), 'exclusionBy');
  const { target, efficiency, observed, background, errors, events = [], confidence = 0.9 } = experiment;
  const {
    statistic = experiment.events && observed === undefined && background === undefined
      ? 'maximum-gap'
      : 'feldman-cousins',
  } = experiment;
  demand(STATISTICS.includes(statistic), ['statistic'], statistic, `one of ${STATISTICS.join(', ')}`);
  demand(errors === undefined || statistic === 'chi2', ['errors'], errors, 'left out unless the statistic is chi2');
  checkedConfidence(confidence);
  const exposure = positive(experiment.exposure, 'exposure');
  const edges = risingEdges(experiment.energies, 'energies');
  const [low, high] = [edges[0], edges[edges.length - 1]];
  demand(
    Array.isArray(events) && events.every((energy) => energy >= low && energy <= high),
    ['events'],
    events,
    `energies from ${low} to ${high} keV`,
  );
  if (statistic === 'maximum-gap') {
    demand(background === undefined, ['background'], background, 'left out for the maximum gap, which assumes none');
    demand(
      (observed ?? events.length) === events.length,
      ['events'],
      experiment.events,
      'the energies of all observed events',
    );
  }
  const spectrum = recoilSpectrum(darkMatter, target, { ...options, efficiency });
  const rates = spectrum.binned(edges);
  const expected = exposure * rates.reduce((sum, rate) => sum + rate);
  const { pValue, limit } =
    statistic === 'chi2'
      ? chi2Test(experiment, rates, confidence)
      : statistic === 'maximum-gap'
        ? gapTest(spectrum, [low, ...events, high], confidence)
        : countingTest(experiment, statistic, confidence, events);
  if (limit > 0) return { statistic, confidence, expected, pValue: pValue(expected), ratio: expected / limit };
  const remedy = statistic === 'poisson' ? 'Use feldman-cousins' : 'Check its background and errors';
  const message = `${experiment.name ?? 'The experiment'} sets no limit: by ${statistic}, it excludes every signal, and none at all, at ${brief(100 * confidence)} %. ${remedy}.`;
  throw new InputError('OUT_OF_RANGE', message);
}

/**
 * The limit of an experiment on a contact interaction: equal on protons and neutrons for `SI`, and on one of them for
 * `SDp` and `SDn`. Masses that give no recoil in the window are left out.
 */
export function exclusionCurve(
  experiment: Experiment,
  masses: ArrayLike<number>,
  kind: LimitCurve['kind'] = 'SI',
  options: Omit<RecoilOptions, 'efficiency'> = {},
): LimitCurve {
  demand(LIMIT_KINDS.includes(kind), ['kind'], kind, `one of ${LIMIT_KINDS.join(', ')}`);
  const unit = { SI: { siProton: 1, siNeutron: 1 }, SDp: { sdProton: 1 }, SDn: { sdNeutron: 1 } }[kind];
  const rows = Array.from(masses, (mass) => [
    mass,
    exclusionBy(experiment, scattererOf({ mass, ...unit }), options).ratio,
  ])
    .filter(([, ratio]) => ratio > 0)
    .sort((a, b) => a[0] - b[0]);
  const { name = 'the experiment', target } = experiment;
  return {
    name,
    kind,
    target: typeof target === 'string' ? target : undefined,
    masses: rows.map(([mass]) => mass),
    limits: rows.map(([, ratio]) => 1 / ratio),
  };
}
