import { EVOLUTION_METHODS } from '../../schemas/qcd-names.js';
import { GridfoldError, SettingError } from '../../src/errors.js';
import type { Evolution } from '../../src/evolution/dglap/evolution.js';
import { type EvolutionMethod, evolve, METHOD_KEYS, type MethodSettings } from '../../src/evolution/evolve.js';
import { withoutLambda } from '../../src/evolution/methods/limits.js';
import { withoutUndefined } from '../../src/options.js';
import { positiveSetting } from '../../src/qcd/checks.js';
import { emitWarning } from '../../src/warnings.js';
import { refuseUnknownKeys } from '../../src/wording.js';

/** The settings of any of the methods, side by side. */
export type MixedSettings = Omit<MethodSettings, 'method'> & { readonly [key: string]: unknown };

const ALL_KEYS = new Set(Object.values(METHOD_KEYS).flatMap((keys) => [...keys]));
const GRID_KEYS: Partial<Record<EvolutionMethod, readonly string[]>> = {
  chebyshev: ['edges', 'degrees'],
  candia: ['edges', 'degrees'],
  qcdnum: ['x', 'q2', 'interpolation'],
};

/** What one method takes of mixed settings. For a method without `lambda`, that becomes the coupling at mu0. */
export function settingsFor(method: EvolutionMethod, settings: MixedSettings): MethodSettings {
  refuseUnknownKeys(settings, ALL_KEYS, 'An evolution');
  const keys = METHOD_KEYS[method];
  const given = withoutUndefined(keys.has('lambda') ? settings : withoutLambda(settings));
  const grid = Object.entries(settings.grid ?? {}).filter(([key]) => GRID_KEYS[method]?.includes(key));
  const own = Object.entries(given).filter(([key]) => keys.has(key) && key !== 'grid');
  return {
    ...Object.fromEntries(own),
    ...(grid.length > 0 && { grid: Object.fromEntries(grid) }),
    method,
  } as MethodSettings;
}

export interface ComparisonPoints {
  readonly x: readonly number[];
  readonly mu: readonly number[];
}

export interface MethodRun {
  readonly method: EvolutionMethod;
  /** To evolve, and to look up the points. */
  readonly seconds: number;
  /** For each point, the difference from the main engine of x u_v, x Σ and x g, relative to its value. */
  readonly differences: readonly { mu: number; x: number; u_v: number; singlet: number; g: number }[];
}

export interface Comparison {
  /** The main engine comes first. */
  readonly runs: readonly MethodRun[];
  readonly skipped: readonly { readonly method: EvolutionMethod; readonly reason: string }[];
}

function combinations(pdf: Evolution, { x, mu }: ComparisonPoints): number[][] {
  return mu.flatMap((scale) =>
    x.map((at) => {
      const partons = pdf.partons(at, scale * scale);
      return [partons[8] - partons[4], partons.reduce((sum, value, k) => (k === 6 ? sum : sum + value), 0), partons[6]];
    }),
  );
}

/** Runs every method that serves the settings. All take the same coupling: a `lambda` sets its value at mu0. */
export function compareMethods(settings: MixedSettings, points: ComparisonPoints): Comparison {
  for (const key of ['x', 'mu'] as const) {
    if (!Array.isArray(points?.[key]) || points[key].length === 0)
      throw new SettingError([key], 'must list at least one value');
    for (const value of points[key]) positiveSetting(key, value);
  }
  const { onWarning = emitWarning } = settings;
  const told = new Set<string>();
  const shared: MixedSettings = {
    ...(withoutLambda(settings) as MixedSettings),
    xMin: settings.xMin ?? (settings.grid === undefined ? Math.min(1e-3, ...points.x) : undefined),
    muMin: settings.muMin ?? Math.min(settings.mu0, ...points.mu),
    muMax: settings.muMax ?? Math.max(1.01 * settings.mu0, ...points.mu),
    onWarning(warning) {
      if (!told.has(warning.message)) onWarning(warning);
      told.add(warning.message);
    },
  };
  const [runs, skipped]: [MethodRun[], Comparison['skipped'][number][]] = [[], []];
  let main: number[][] | undefined;
  for (const method of EVOLUTION_METHODS) {
    try {
      const start = performance.now();
      const values = combinations(evolve(settingsFor(method, shared)), points);
      const seconds = (performance.now() - start) / 1000;
      main ??= values;
      const differences = main.map((exact, p) => {
        // An absent density is rounding noise of the others.
        const floor = 1e-9 * Math.max(...exact.map(Math.abs));
        const [u_v, singlet, g] = exact.map(
          (value, k) => (values[p][k] - value) / Math.max(Math.abs(value), floor, Number.MIN_VALUE),
        );
        return { mu: points.mu[Math.floor(p / points.x.length)], x: points.x[p % points.x.length], u_v, singlet, g };
      });
      runs.push({ method, seconds, differences });
    } catch (error) {
      if (main === undefined || !(error instanceof GridfoldError)) throw error;
      skipped.push({ method, reason: error.message });
    }
  }
  return { runs, skipped };
}
