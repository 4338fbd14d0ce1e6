import { LEC_NAMES, P4_CONSTANTS } from '../../../schemas/chiral-names.js';
import running from '../coefficients/running.json' with { type: 'json' };
import { type FormulaData, Formulas, termsOf } from '../formula.js';
import { LOOP_FACTOR } from '../loops/arguments.js';

/** dL_i/d ln μ = -Γ_i/(16π²), for L1 to L10, H1 and H2. Gasser and Leutwyler, Nucl. Phys. B250 (1985) 465. */
const GAMMA = [3 / 32, 3 / 16, 0, 1 / 8, 3 / 8, 11 / 144, 0, 5 / 48, 1 / 4, -1 / 4, -1 / 8, 5 / 24];
/** dC_i/d ln μ, with k = 1/(16π²). Bijnens, Colangelo and Ecker, hep-ph/9907333. */
const SLOPES: Readonly<Record<string, FormulaData>> = running;

let slopes: Formulas | undefined;

/** All constants after a step in ln μ. The slopes of the C_i are linear in ln μ, so those at the middle are exact. */
export function runConstants(values: readonly number[], step: number): number[] {
  slopes ??= new Formulas(LEC_NAMES.map((name) => termsOf(SLOPES[name] ?? {})));
  const after = (k: number, share: number): number => values[k] - share * step * LOOP_FACTOR * GAMMA[k];
  const rates = slopes.evaluate(
    slopes.symbols.map((name) => (name === 'k' ? LOOP_FACTOR : after(P4_CONSTANTS.indexOf(name), 0.5))),
  );
  return values.map((value, k) => (k < GAMMA.length ? after(k, 1) : value + step * rates[k]));
}
