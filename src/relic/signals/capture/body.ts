import type { BodyModel } from '../../../../schemas/signal-data.js';
import { invalidArgument } from '../../../errors.js';
import { quote } from '../../../wording.js';
import { perObject } from '../../memo.js';
import { SECONDS_PER_YEAR } from '../../units.js';
import { elementOf } from '../direct/nuclei.js';

/** The grams of one isotope in some shells, and the square of the escape speed there in km²/s². */
export interface Layers {
  readonly name: string;
  readonly A: number;
  readonly Z: number;
  readonly grams: readonly number[];
  readonly escape2: readonly number[];
}

/** In cm and s. Below the last figure, in GeV, captured particles evaporate. */
export const BODIES = {
  Sun: { radius: 6.957e10, age: 4.57e9 * SECONDS_PER_YEAR, lightest: 4 },
  Earth: { radius: 6.371e8, age: 4.54e9 * SECONDS_PER_YEAR, lightest: 12 },
};
/** cm³/(g s²) */
export const NEWTON = 6.6743e-8;
const MOST_SHELLS = 120;
/** log₁₀ of the solar number abundances, as micrOMEGAs has them. An element that a model lacks follows its oxygen. */
const SOLAR = {
  O: 8.66,
  Ne: 7.84,
  Na: 6.17,
  Mg: 7.53,
  Al: 6.37,
  Si: 7.51,
  S: 7.14,
  Cl: 5.5,
  Ar: 6.18,
  Ca: 6.31,
  Cr: 5.64,
  Fe: 7.45,
  Ni: 6.23,
};

function isotopeOf(name: string, body: string): { symbol: string; A: number; Z: number } {
  const [, symbol = '', number] = /^([A-Z][a-z]?)(\d+)?$/.exec(name) ?? [];
  const element = elementOf(symbol);
  if (element === undefined)
    throw invalidArgument(`The model of the ${body} holds ${quote(name)}, which is no known element.`);
  return { symbol, Z: element.Z, A: number === undefined ? element.A : Number(number) };
}

function withMetals({ name, elements }: BodyModel): BodyModel['elements'] {
  const oxygen = elements.O16 ?? elements.O;
  if (name !== 'Sun' || oxygen === undefined) return elements;
  const present = Object.keys(elements).map((each) => isotopeOf(each, name).symbol);
  const metals = Object.entries(SOLAR)
    .filter(([symbol]) => !present.includes(symbol))
    .map(([symbol, level]) => [
      symbol,
      oxygen.map((share) => (share * 10 ** (level - SOLAR.O) * isotopeOf(symbol, name).A) / 16),
    ]);
  return { ...elements, ...Object.fromEntries(metals) };
}

/** The isotopes of a body. The potential follows from its density. */
export const layersOf = perObject((body: BodyModel): Layers[] => {
  const { densities } = body;
  const radii = body.radii.map((share) => share * BODIES[body.name].radius);
  // Each row stands for the shell that reaches half-way to its neighbours.
  const walls = [0, ...radii.map((r, k) => (r + (radii[k + 1] ?? r)) / 2)];
  const volume = (low: number, high: number): number => (4 * Math.PI * (high ** 3 - low ** 3)) / 3;
  const grams = densities.map((density, k) => density * volume(walls[k], walls[k + 1]));
  const inside = [0];
  for (const each of grams) inside.push(inside[inside.length - 1] + each);
  const escape2: number[] = [];
  let outside = 0;
  for (let k = radii.length - 1; k >= 0; k--) {
    const r = radii[k];
    const within = r > 0 ? (inside[k] + densities[k] * volume(walls[k], r)) / r : 0;
    escape2[k] = 2e-10 * NEWTON * (within + outside + 2 * Math.PI * densities[k] * (walls[k + 1] ** 2 - r * r));
    outside += 2 * Math.PI * densities[k] * (walls[k + 1] ** 2 - walls[k] ** 2);
  }
  const joined = Math.ceil(radii.length / MOST_SHELLS);
  return Object.entries(withMetals(body)).map(([name, shares]) => {
    const layers = { name, ...isotopeOf(name, body.name), grams: [] as number[], escape2: [] as number[] };
    for (let first = 0; first < radii.length; first += joined) {
      let [mass, moment] = [0, 0];
      for (let k = first; k < Math.min(radii.length, first + joined); k++) {
        mass += grams[k] * shares[k];
        moment += grams[k] * shares[k] * escape2[k];
      }
      if (mass === 0) continue;
      layers.grams.push(mass);
      layers.escape2.push(moment / mass);
    }
    return layers;
  });
});

export function requireBody(body: BodyModel): void {
  if (!Object.hasOwn(BODIES, body?.name) || !Array.isArray(body.radii))
    throw invalidArgument(`A model of the Sun or the Earth is needed, as from readBody, not ${quote(body)}.`);
}
