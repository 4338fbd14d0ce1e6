import { invalidArgument } from '../../errors.js';
import { quote } from '../../wording.js';
import { heavierFirst, type Nuclide, nuclideNamed } from './nuclides.js';

/** The nuclei that a reaction takes and gives, each side from heavy to light. */
export interface Equation {
  /** The one spelling that results and tables use, as in `H2 + p -> He3 + g`. */
  readonly name: string;
  /** The same for a reaction and its reverse. */
  readonly key: string;
  readonly reactants: readonly Nuclide[];
  readonly products: readonly Nuclide[];
  /** It changes the charge of the nuclei, so it has no reverse. */
  readonly weak: boolean;
}

const PHOTONS = new Set(['g', 'gamma', 'γ']);
const LEPTONS = new Set(['bm', 'bp']);

/** The words of the two sides. */
function sidesOf(text: string): string[][] {
  const compact = /^([^(]+)\(([^,]*),([^)]*)\)(.+)$/.exec(text);
  const sides =
    compact === null ? text.split(/<?-+>|<?=>|→|__|>/) : [`${compact[1]}+${compact[2]}`, `${compact[3]}+${compact[4]}`];
  return sides.map((side) => side.split(/[\s+_]+/).filter((word) => word !== ''));
}

/** A word such as `He4`, or `2n` and `np` in the brackets of the compact form. */
function nuclidesOf(word: string): (Nuclide | undefined)[] {
  const counted = /^([2-4])([npdta]|[A-Za-z]{1,2}\d+)$/.exec(word);
  if (counted !== null) return new Array(Number(counted[1])).fill(nuclideNamed(counted[2]));
  return (/^[npdta]+$/.test(word) ? [...word] : [word]).map(nuclideNamed);
}

const total = (side: readonly Nuclide[], of: 'A' | 'Z'): number => side.reduce((sum, nuclide) => sum + nuclide[of], 0);
const spelt = (side: readonly Nuclide[]): string => side.map(({ name }) => name).join(' + ');

/** Reads `H2 + p -> He3 + g`, `d(p,g)He3` or PRIMAT's `d_p__He3_g`. The photon of a capture may be left out. */
export function parseEquation(text: string): Equation {
  const fail = (problem: string): never => {
    throw invalidArgument(`${quote(text)} is no reaction: ${problem}. Write it as in "H2 + p -> He3" or "d(p,g)He3".`);
  };
  const sides = sidesOf(text.trim());
  if (sides.length !== 2) fail('it needs one arrow');
  const [reactants, products] = sides.map((words) =>
    words
      .filter((word) => !PHOTONS.has(word.toLowerCase()) && !LEPTONS.has(word.toLowerCase()))
      .flatMap((word) =>
        nuclidesOf(word).map((nuclide) => nuclide ?? fail(`${quote(word)} is no nuclide up to krypton`)),
      )
      .sort(heavierFirst),
  );
  const [before, after] = [total(reactants, 'A'), total(products, 'A')];
  if (before !== after || before === 0) fail(`it turns ${before} nucleons into ${after}`);
  if (spelt(reactants) === spelt(products)) fail('it changes nothing');
  const charge = total(products, 'Z') - total(reactants, 'Z');
  if (Math.abs(charge) > 1) fail(`it changes the charge by ${charge}`);
  const weak = charge !== 0;
  const hasPhoton = sides.flat().some((word) => PHOTONS.has(word.toLowerCase()));
  const isCapture = Math.min(reactants.length, products.length) === 1;
  const photon = !weak && (hasPhoton || isCapture) ? ' + g' : '';
  const [left, right] = [spelt(reactants), spelt(products)];
  const name = reactants.length === 1 ? `${left}${photon} -> ${right}` : `${left} -> ${right}${photon}`;
  return { name, key: weak ? name : `${[left, right].sort().join(' = ')}${photon}`, reactants, products, weak };
}
