import { SettingError } from '../errors.js';
import { type StepSequence, StiffFailure, type StiffSystem } from '../numerics/stiff/problem.js';
import type { StiffSolution } from '../numerics/stiff/solution.js';
import { solveStiff } from '../numerics/stiff/solve.js';
import { Coefficients } from './coefficients.js';
import { photonNumber } from './constants.js';
import type { Background } from './cosmology/background.js';
import { expand } from './expansion.js';
import { BbnFailure } from './failure.js';
import { Kinetics } from './nuclear/kinetics.js';
import { type Network, networkOf } from './nuclear/network.js';
import type { Nuclide } from './nuclear/nuclides.js';
import { Observer } from './observables.js';
import { scalesOf } from './rate-names.js';
import type { Resolved } from './settings.js';

/** The error of one step over the tolerance of the result, which the errors of some hundred steps add up to. */
const STEP_SHARE = 0.1;
/** Nuclei beyond mass 7 feed back next to nothing, so they may be this much less exact. */
const TRACE_SLACK = 100;
const LOOSEST = 3e-3;
/** Errors in n/p are never forgotten, but pile up. They show in the protons while there are neutrons to speak of. */
const PROTON_SLACK = 0.02;

/** The abundance below which a nuclide is followed to an absolute, and no longer a relative, tolerance. */
function scaleOf({ name, A, Z }: Nuclide): number {
  if (name === 'n') return 1e-8;
  if (A <= 7) return A <= 4 ? 1e-9 : A === 7 ? 1e-13 : 1e-16;
  // Those with more protons than neutrons decay within minutes, and count only by what they leave.
  return 2 * Z > A ? 1e-19 : 1e-23;
}

/** Gives the coefficients at ln a. It may reuse its array in the next call. */
export type CoefficientSource = (logA: number) => Float64Array;

/** One universe with one network, ready to be solved for the central or for changed rates. */
export class Model {
  readonly network: Network;
  readonly kinetics: Kinetics;
  readonly observer: Observer;
  readonly background: Background;
  readonly startEta: number;
  readonly coefficients: Coefficients;

  constructor(readonly settings: Resolved) {
    this.network = networkOf(settings);
    this.kinetics = new Kinetics(this.network);
    this.observer = new Observer(this.network.nuclides);
    const scales = scalesOf(this.network, settings.rateScale);
    if (scales[0] + scales[1] === 0) throw new SettingError(['rateScale'], 'leaves no way between n and p');
    ({ background: this.background, startEta: this.startEta } = expand(settings));
    const baryons = this.startEta * photonNumber(settings.startTemperature);
    this.coefficients = new Coefficients(settings, this.network, this.background, baryons, scales);
  }

  /** A source that calls `write` once for each ln a in a row. */
  sourceOf(write: (logA: number, k: Float64Array) => void): CoefficientSource {
    const k = new Float64Array(2 * this.kinetics.channels);
    let last = Number.NaN;
    return (logA) => {
      if (logA !== last) write(logA, k);
      last = logA;
      return k;
    };
  }

  get central(): CoefficientSource {
    return this.sourceOf((logA, k) => this.coefficients.write(logA, k));
  }

  systemOf(source: CoefficientSource): Required<StiffSystem> {
    const { kinetics } = this;
    return {
      derivative: (logA, y, slope) => kinetics.derivative(source(logA), y, slope),
      jacobian: (logA, y, matrix) => kinetics.jacobian(source(logA), y, matrix),
      pattern: kinetics.pattern,
    };
  }

  /** The abundances per baryon as functions of ln a. */
  solve(source = this.central, tolerance = this.settings.tolerance, follow?: StepSequence): StiffSolution {
    const { nuclides } = this.network;
    const relative = STEP_SHARE * tolerance;
    const slack = nuclides.map(({ name, A }) =>
      A > 7 ? Math.min(TRACE_SLACK, LOOSEST / relative) : name === 'p' ? PROTON_SLACK : 1,
    );
    const absolute = nuclides.map((nuclide, k) => relative * slack[k] * scaleOf(nuclide));
    try {
      return solveStiff(this.systemOf(source), this.start(source(0)), 0, this.background.end, {
        relative,
        absolute,
        slack,
        follow,
      });
    } catch (error) {
      if (!(error instanceof StiffFailure)) throw error;
      throw new BbnFailure(this.background.at(error.t).T, this.causeOf(error, source));
    }
  }

  /** Neutrons, protons and deuterons in equilibrium. */
  private start(k: Float64Array): Float64Array {
    const { nuclides, reactions } = this.network;
    const y = new Float64Array(nuclides.length);
    const place = (name: string): number => nuclides.findIndex((nuclide) => nuclide.name === name);
    const neutrons = k[1] / (k[0] + k[1]);
    const capture = 2 + 2 * reactions.findIndex(({ equation }) => equation.name === 'p + n -> H2 + g');
    const deuterons = capture > 0 && k[capture + 1] > 0 ? (neutrons * (1 - neutrons) * k[capture]) / k[capture + 1] : 0;
    if (!Number.isFinite(neutrons))
      throw new BbnFailure(this.settings.startTemperature, 'the rates of n <-> p are not finite');
    y[place('H2')] = Number.isFinite(deuterons) ? deuterons : 0;
    y[place('n')] = neutrons - y[place('H2')];
    y[place('p')] = 1 - neutrons - y[place('H2')];
    return y;
  }

  private causeOf(failure: StiffFailure, source: CoefficientSource): string {
    const { nuclides, reactions } = this.network;
    for (const logA of [failure.t, Math.min(this.background.end, failure.t + 1e-9)]) {
      const side = source(logA).findIndex((coefficient) => !Number.isFinite(coefficient));
      if (side >= 0)
        return `the rate of ${side < 2 ? 'n <-> p' : reactions[(side >> 1) - 1].equation.name} is not finite`;
    }
    return `the abundance of ${nuclides[failure.component].name} cannot be followed, for ${failure.reason}`;
  }
}
