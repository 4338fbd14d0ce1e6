import { OBSERVABLES, type Observable } from '../../schemas/bbn-names.js';
import type {
  Abundances,
  BbnErrors,
  BbnPrediction,
  BbnResult,
  BbnScan,
  BbnVerdict,
} from '../../schemas/bbn-results.js';
import { MEV } from '../../src/bbn/constants.js';
import type { BbnHistory } from '../../src/bbn/history.js';
import { type RateRecord, RECORDED_T9 } from '../../src/bbn/record.js';
import { brief, counted } from '../../src/wording.js';
import { type Column, plain } from '../output/table.js';

const digits =
  (count: number) =>
  (value: number): string =>
    value.toExponential(count - 1);
const decimals =
  (count: number) =>
  (value: number): string =>
    value.toFixed(count);
const observablesOf = (abundances: Abundances): Observable[] => OBSERVABLES.filter((name) => name in abundances);

/** Sources of error below this share of every observable are not listed for people. */
const LEAST_SHOWN = 1e-5;

export function resultRemarks({ physics, eta, finalEta, neff, neutrinoTemperatureRatio }: BbnResult): string[] {
  const baryons =
    Math.abs(finalEta / eta - 1) > 1e-6
      ? `eta ${brief(eta, 5)} given, ${brief(finalEta, 5)} at the end`
      : `eta ${brief(eta, 5)}`;
  return [
    `${counted(physics.nuclides, 'nuclide')}, ${counted(physics.reactions, 'reaction')}; n <-> p ${physics.weakRates}; decoupling ${physics.decoupling}`,
    `corrections: ${physics.corrections.join(', ') || 'none'}`,
    `${baryons}, N_eff ${neff.toFixed(4)}, T_nu/T ${neutrinoTemperatureRatio.toFixed(5)}`,
  ];
}

export function verdictRemarks({ heliumMassFraction, errors }: BbnPrediction, verdict: BbnVerdict): string[] {
  const { chi2, uncorrelatedChi2, observations, limit, confidence, pValue, excluded } = verdict;
  const names = observations.map(({ observable }) => observable).join(', ');
  return [
    `helium by mass ${heliumMassFraction.toFixed(6)}; errors: ${errors?.method ?? 'none, so the chi2 has only those of the observations'}`,
    `chi2 ${brief(chi2)} for ${names} (${brief(uncorrelatedChi2)} without correlations), p = ${brief(pValue, 2)}`,
    `${excluded ? 'EXCLUDED by' : 'compatible with'} the observations at ${brief(100 * confidence)}% (limit ${brief(limit, 3)})`,
  ];
}

export function abundanceColumns({ abundances, errors }: BbnPrediction, { observations }: BbnVerdict): Column[] {
  const names = observablesOf(abundances);
  const column = (title: string, values: Abundances | undefined, count: number): Column[] =>
    values === undefined ? [] : [{ title, cells: names.map((name) => values[name] ?? ''), format: digits(count) }];
  const observed = (key: 'value' | 'error' | 'pull'): Column['cells'] =>
    names.map((name) => observations.find(({ observable }) => observable === name)?.[key] ?? '');
  return [
    { title: 'observable', cells: names },
    ...column('value', abundances, 6),
    ...column('error', errors?.sigma, 3),
    ...column('rates high', errors?.high, 6),
    ...column('rates low', errors?.low, 6),
    ...column('mean of draws', errors?.mean, 4),
    { title: 'observed', cells: observed('value'), format: digits(4) },
    { title: 'its error', cells: observed('error'), format: digits(2) },
    { title: 'pull', cells: observed('pull'), format: decimals(2) },
  ];
}

export function nuclideColumns({ ratios }: BbnResult): Column[] {
  return [
    { title: 'nuclide', cells: Object.keys(ratios) },
    { title: 'over hydrogen', cells: Object.values(ratios), format: digits(4) },
  ];
}

export function correlationColumns({ observables, correlation }: BbnErrors): Column[] {
  return [
    { title: 'observable', cells: observables },
    ...observables.map((title, k) => ({ title, cells: correlation[k], format: decimals(4) })),
  ];
}

/** The largest sources first. CSV has them all, and the sensitivities too. */
export function budgetColumns(
  { observables, budget = [], sigma }: BbnErrors,
  abundances: Abundances,
  whole: boolean,
): Column[] {
  type Source = (typeof budget)[number];
  const largest = ({ shift }: Source, unit: (name: Observable) => number): number =>
    Math.max(...observables.map((name) => Math.abs(shift[name] ?? 0) / unit(name) || 0));
  const share = (source: Source): number => largest(source, (name) => (sigma[name] ?? 0) / (abundances[name] ?? 1));
  const rows = budget
    .filter((source) => whole || largest(source, () => 1) > LEAST_SHOWN)
    .sort((a, b) => share(b) - share(a));
  const columns = (key: 'shift' | 'sensitivity'): Column[] =>
    observables.map((name) => ({
      title: whole ? `${key} ${name}` : name,
      cells: rows.map((row) => row[key][name] ?? 0),
      format: digits(2),
    }));
  return [
    { title: 'source', cells: rows.map(({ name }) => name) },
    ...columns('shift'),
    ...(whole ? columns('sensitivity') : []),
  ];
}

export function historyColumns({
  time,
  temperature,
  neutrinoTemperature,
  hubble,
  eta,
  massFractions,
}: BbnHistory): Column[] {
  const inMev = (values: Float64Array): Float64Array => values.map((T) => T / MEV);
  const all = {
    'time [s]': time,
    'T [MeV]': inMev(temperature),
    'T_nu [MeV]': inMev(neutrinoTemperature),
    'H [1/s]': hubble,
    eta,
    ...massFractions,
  };
  return Object.entries(all).map(([title, values]) => ({ title, cells: [...values], format: digits(4) }));
}

export function rateColumns(rates: readonly RateRecord[]): Column[] {
  return [
    { title: 'reaction', cells: rates.map(({ name }) => name) },
    ...RECORDED_T9.map((t9, k) => ({
      title: `at T9 = ${t9}`,
      cells: rates.map(({ rate }) => rate[k]),
      format: digits(4),
    })),
    { title: 'error factor', cells: rates.map(({ error }) => error), format: decimals(3) },
    { title: 'source', cells: rates.map(({ source }) => source) },
  ];
}

export function scanColumns({ parameters, points }: BbnScan, withErrors: boolean): Column[] {
  const { abundances, sigma } = points.find((point) => point.abundances) ?? {};
  const columns = (key: 'abundances' | 'sigma', prefix: string): Column[] =>
    (abundances ? observablesOf(abundances) : []).map((name) => ({
      title: `${prefix}${name}`,
      cells: points.map((point) => point[key]?.[name] ?? ''),
      format: digits(5),
    }));
  return [
    ...parameters.map(({ name }, d) => ({
      title: name,
      cells: points.map(({ at }) => at[d]),
      format: (value: number): string => plain(Number(value.toPrecision(5))),
    })),
    ...columns('abundances', ''),
    ...(withErrors && sigma ? columns('sigma', 'error of ') : []),
    { title: 'chi2', cells: points.map(({ verdict }) => verdict?.chi2 ?? ''), format: decimals(2) },
    {
      title: 'verdict',
      cells: points.map(({ verdict }) => (verdict ? (verdict.excluded ? 'excluded' : 'allowed') : 'failed')),
    },
  ];
}
