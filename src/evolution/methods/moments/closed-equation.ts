/** As a function of its lower limit, the moment n obeys the DGLAP equation with the kernels zⁿ P(z): hep-ph/0610282. */
import { SettingError } from '../../../errors.js';
import { Memo } from '../../../memo.js';
import { integrateMany } from '../../../numerics/quadrature.js';
import { positiveSetting } from '../../../qcd/checks.js';
import { type Kernel, singularPart } from '../../../qcd/kernel.js';
import type { MatchingFunctions } from '../../../qcd/matching.js';
import { emitWarning } from '../../../warnings.js';
import { refuseUnknownKeys } from '../../../wording.js';
import { accuracyOf } from '../../dglap/accuracy.js';
import { partonIndex } from '../../dglap/basis.js';
import { ChebyshevEvolution } from '../../dglap/evolution.js';
import { type EvolutionInput, Input } from '../../dglap/input.js';
import { solveSpan } from '../../dglap/solve.js';
import { Theory, type TheorySettings } from '../../dglap/theory.js';
import { announcedTheory, EVOLVE_KEYS, type EvolveSettings } from '../../settings.js';
import { type LambdaSetting, withoutLambda } from '../limits.js';

/** z^power K(z). */
export function timesPower(kernel: Kernel, power: number): Kernel {
  const changed = (regular: number, z: number, rest: number): number => {
    const exponent = power * (z < 0.5 ? Math.log(z) : Math.log1p(-rest));
    return Math.exp(exponent) * regular + Math.expm1(exponent) * singularPart(kernel, rest);
  };
  const { sample } = kernel;
  return {
    ...kernel,
    regular: (z, rest = 1 - z) => changed(kernel.regular(z, rest), z, rest),
    sample: sample && ((points) => sample(points).map((value, p) => changed(value, points.x[p], points.rest[p]))),
  };
}

function allTimesPower<Functions extends Partial<Record<string, Kernel>>>(
  functions: Functions,
  power: number,
): Functions {
  const entries = Object.entries(functions).map(([part, kernel]) => [part, kernel && timesPower(kernel, power)]);
  return Object.fromEntries(entries) as Functions;
}

/** The nodes hold the moment where an evolution holds x f, which takes up one power of z. */
function theoryOfMoment(settings: TheorySettings, n: number): Theory {
  const matchings = new Memo<readonly MatchingFunctions[]>();
  class MomentTheory extends Theory {
    override matching(loops: number): readonly MatchingFunctions[] {
      return matchings.get(loops, () => super.matching(loops).map((functions) => allTimesPower(functions, n - 1)));
    }
  }
  const kernels: TheorySettings['kernels'] = (order, nf, published) =>
    allTimesPower(settings.kernels?.(order, nf, published) ?? published, n - 1);
  return new MomentTheory({ ...settings, kernels });
}

export interface MomentEquationSettings extends Omit<EvolveSettings, 'input' | 'method'>, LambdaSetting {
  /** The moment, which need not be whole. */
  readonly n: number;
  /** x f at mu0, or in its place the moments themselves, as a function of the PDG id and of x0. */
  readonly input?: EvolutionInput;
  readonly moments?: (pid: number, x0: number) => number;
}

export interface EvolvedMoments {
  /** ∫ dx x^(n-1) f from x0 to 1. */
  moment(pid: number, x0: number, q2: number): number;
  readonly errorEstimate: number;
}

const KEYS = new Set([...EVOLVE_KEYS, 'n', 'moments', 'lambda'].filter((key) => key !== 'method'));

function momentsOf(input: Input, n: number): (pid: number, x0: number) => number {
  const integrand = (u: number, out: Float64Array): void => {
    out.fill(0);
    if (Math.exp(u) < 1) input.partons(Math.exp(u), out);
    for (let k = 0; k < 13; k++) out[k] *= Math.exp((n - 1) * u);
  };
  const options = {
    singular: true,
    ofSize: true,
    relative: input.measure === 'each' ? 1e-12 : 1e-6,
    name: 'A moment of the input',
  };
  const kept = new Memo<Float64Array>(1024);
  return (pid, x0) => kept.get(x0, () => integrateMany(integrand, 13, Math.log(x0), 0, options))[partonIndex(pid)];
}

/** One truncated moment of all partons, exactly, at any order and with any flavours. `xMin` is the least x0, by default 1e-5. */
export function evolveTruncatedMoment(settings: MomentEquationSettings): EvolvedMoments {
  refuseUnknownKeys(settings, KEYS, 'evolveTruncatedMoment');
  const { input, moments, onWarning = emitWarning } = settings;
  const n = positiveSetting('n', settings.n);
  if (n > 20) throw new SettingError(['n'], `= ${n} is above 20`);
  if ((input === undefined) === (moments === undefined))
    throw new SettingError(['input'], 'or moments must be given, and not both');
  if (settings.lambda !== undefined && settings.order !== 'LO')
    throw new SettingError(['lambda'], 'serves LO only: give alphas');
  const plain = announcedTheory(withoutLambda(settings));
  const theory = theoryOfMoment(plain.settings, n);
  const accuracy = accuracyOf({ ...settings, xMin: settings.xMin ?? settings.grid?.edges[0] ?? 1e-5 }, theory);
  const source = moments ?? momentsOf(new Input(input as EvolutionInput, plain, onWarning), n);
  const start = new Input(source, theory, onWarning);
  const solve: NonNullable<ConstructorParameters<typeof ChebyshevEvolution>[4]> = (range) =>
    solveSpan(theory, start, accuracy, range, onWarning);
  const evolved = new ChebyshevEvolution(theory, source, solve(accuracy.first), accuracy.limits, solve);
  return {
    moment: evolved.xfxQ2,
    get errorEstimate(): number {
      return evolved.errorEstimate;
    },
  };
}
