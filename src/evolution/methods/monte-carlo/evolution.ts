import { InputError, SettingError } from '../../../errors.js';
import type { Table } from '../../../grid/table.js';
import { Memo } from '../../../memo.js';
import { checkScale } from '../../../pdf/pdf.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { brief, refuseUnknownKeys } from '../../../wording.js';
import { accuracyOf } from '../../dglap/accuracy.js';
import { EvolvedPdf, holds, outsideScales } from '../../dglap/evolution.js';
import { Input, isPdf } from '../../dglap/input.js';
import { announcedTheory, EVOLVE_KEYS, type EvolveSettings } from '../../settings.js';
import type { Estimates } from '../sampling.js';
import { Branchings, CHAIN_KEYS, type ChainSettings } from './branchings.js';
import { applyMonteCarloTable, eventsOf, fillMonteCarloTable } from './table.js';

export interface MonteCarloEvolveSettings
  extends ChainSettings,
    Pick<EvolveSettings, 'input' | 'xMin' | 'muMin' | 'muMax'> {
  readonly method: 'constrained-mc';
  /** For each point, as in `fillMonteCarloTable`. */
  readonly events?: number;
}

export const MONTE_CARLO_KEYS: ReadonlySet<string> = new Set(
  [...EVOLVE_KEYS, ...CHAIN_KEYS, 'events'].filter((key) => key !== 'grid' && key !== 'tolerance'),
);

/** The settings of the chains alone. A coupling that comes from an input PDF is written out. */
export function chainSettingsOf(settings: MonteCarloEvolveSettings): ChainSettings {
  const { method, input, xMin, muMin, muMax, events, ...rest } = settings;
  const fromInput = isPdf(input) && rest.alphas === undefined && rest.lambda === undefined;
  return fromInput ? { ...rest, alphas: announcedTheory({ ...rest, input }).settings.alphas } : rest;
}

const near = (a: unknown, b: number): boolean => Math.abs((a as number) / b - 1) < 1e-10;

/** Each new point costs a run of constrained events that end there. */
export class MonteCarloEvolution extends EvolvedPdf {
  private readonly points = new Memo<Estimates>(4096);
  private readonly chains: ChainSettings;
  private readonly onWarning: WarningHandler;
  private worst?: number;

  /** With a table, only its points are served. */
  constructor(
    private readonly given: MonteCarloEvolveSettings,
    private readonly stored?: Table,
  ) {
    refuseUnknownKeys(given, MONTE_CARLO_KEYS, 'The method constrained-mc');
    const chains = chainSettingsOf(given);
    const { theory } = new Branchings(chains);
    eventsOf(given.events);
    const { xMin, first, limits } = accuracyOf(
      { ...given, xMin: given.xMin ?? 1e-3, muMin: given.muMin ?? given.mu0 },
      theory,
    );
    if (limits.q2Min < theory.start.q2)
      throw new SettingError(['muMin'], 'is below mu0, but the method constrained-mc only evolves upwards');
    super(theory, given.input, xMin, limits, first);
    this.chains = chains;
    const { onWarning = emitWarning } = given;
    const told = new Set<string>();
    this.onWarning = (warning) => {
      if (!told.has(warning.message)) onWarning(warning);
      told.add(warning.message);
    };
    // A bad input is refused now, and not at the first look-up.
    new Input(given.input, theory, this.onWarning).partons(0.5, new Float64Array(13));
  }

  /** The largest relative statistical error of the gluon and the up quark, at the points that have been asked for. */
  get errorEstimate(): number {
    if (this.worst === undefined) {
      const { x, mu } = this.stored?.settings ?? {
        x: [Math.max(0.1, this.range.xMin)],
        mu: Math.sqrt(this.theory.scales.q2Max),
      };
      this.at((x as number[])[0], (mu as number) ** 2);
    }
    return this.worst ?? 0;
  }

  partons(x: number, q2: number, out: Float64Array = new Float64Array(13)): Float64Array {
    out.set(this.at(x, q2).values);
    return out;
  }

  /** One standard deviation of each of the 13 partons. */
  statisticalErrors(x: number, q2: number): Float64Array {
    return this.at(x, q2).errors.slice();
  }

  private at(x: number, q2: number): Estimates {
    const { range, given, stored } = this;
    checkScale(this.name, q2);
    if (!holds(range, q2)) throw outsideScales(q2, range);
    if (!(x >= range.xMin * (1 - 1e-12) && x <= 1))
      throw new InputError('OUT_OF_RANGE', `x = ${x} is outside the range of the evolution, ${range.xMin} to 1.`);
    if (x === 1) return { values: new Float64Array(13), errors: new Float64Array(13) };
    return this.points.get(`${x} ${q2}`, () => {
      const mu = Math.sqrt(q2);
      const table = stored ?? fillMonteCarloTable({ ...this.chains, mu, x: [x], events: given.events });
      const cell = table.settings.edges ? -1 : table.axes.x.findIndex((node) => near(node, x));
      if (cell < 0 || !near(table.settings.mu, mu)) {
        const message = `The Monte Carlo table does not hold x = ${x} at ${brief(mu, 6)} GeV. Fill it with that point.`;
        throw new InputError('OUT_OF_RANGE', message);
      }
      const { values, errors } = applyMonteCarloTable(table, given.input, { onWarning: this.onWarning })[cell];
      const only = table.axes.transitions.length - 1;
      const last = applyMonteCarloTable(table, given.input, { only, onWarning: this.onWarning })[cell].values;
      // The next slice is about a fifth of the last.
      if (given.transitions === undefined && [6, 8].some((k) => Math.abs(last[k]) > 0.025 * Math.abs(values[k]))) {
        const message = `At small x, chains of more than ${only} transitions may hold over 0.5% of a density. Raise transitions.`;
        this.onWarning({ code: 'APPROXIMATE', message });
      }
      const relative = [6, 8].map((k) => (errors[k] > 0 ? errors[k] / Math.abs(values[k]) : 0));
      this.worst = Math.max(this.worst ?? 0, ...relative);
      return { values, errors };
    });
  }
}
