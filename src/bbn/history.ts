import { invalidArgument } from '../errors.js';
import { integrate } from '../numerics/quadrature.js';
import { HBAR } from '../thermo/constants.js';
import type { WarningHandler } from '../warnings.js';
import { refuseUnknownKeys } from '../wording.js';
import type { BbnSettings } from './settings.js';
import { modelOf } from './solve.js';

/** The course of one solve, at equal steps in ln a. */
export interface BbnHistory {
  /** 1 at the start. */
  readonly scaleFactor: Float64Array;
  /** In GeV. */
  readonly temperature: Float64Array;
  readonly neutrinoTemperature: Float64Array;
  /** In seconds, from 1 / 2H at the start. */
  readonly time: Float64Array;
  /** In 1/s. */
  readonly hubble: Float64Array;
  readonly eta: Float64Array;
  /** For each nuclide, from light to heavy, its share of the baryons. */
  readonly massFractions: Readonly<Record<string, Float64Array>>;
}

export interface HistoryOptions {
  /** Default 300. */
  readonly points?: number;
  readonly onWarning?: WarningHandler;
}

export function bbnHistory(settings: BbnSettings = {}, options: HistoryOptions = {}): BbnHistory {
  refuseUnknownKeys(options, new Set(['points', 'onWarning']), 'bbnHistory');
  const { points = 300, onWarning } = options;
  if (!Number.isInteger(points) || points < 2 || points > 1e6) {
    throw invalidArgument(`A history has from 2 to a million points, not ${points}.`);
  }
  const model = modelOf(settings, onWarning);
  const { background, network, startEta } = model;
  const solution = model.solve();
  const logA = Array.from({ length: points }, (_, k) => background.end * (k / (points - 1)));
  const moments = logA.map((at) => background.at(at));
  const states = logA.map((at) => solution.at(at));
  const hubbleTime = (at: number): number => HBAR / background.at(at).hubble;
  const time = new Float64Array(points).fill(hubbleTime(0) / 2);
  for (let k = 1; k < points; k++) {
    time[k] = time[k - 1] + integrate(hubbleTime, logA[k - 1], logA[k], { relative: 1e-6, name: 'The cosmic time' });
  }
  const fractions = network.nuclides.map(({ name, A }, i) => [
    name,
    Float64Array.from(states, (y) => Math.max(0, A * y[i])),
  ]);
  return {
    scaleFactor: Float64Array.from(logA, Math.exp),
    temperature: Float64Array.from(moments, ({ T }) => T),
    neutrinoTemperature: Float64Array.from(moments, ({ neutrinoT }) => neutrinoT),
    time,
    hubble: Float64Array.from(moments, ({ hubble }) => hubble / HBAR),
    eta: Float64Array.from(moments, ({ T }, k) => startEta * (moments[0].T / (T * Math.exp(logA[k]))) ** 3),
    massFractions: Object.fromEntries(fractions.reverse()),
  };
}
