import { ORDERS } from '../../../schemas/qcd-names.js';
import { SettingError } from '../../errors.js';
import { isMet, outsideLimits, rangeLimits } from '../../limits.js';
import { coefficientFunctions, type StructureFunction } from '../../qcd/coefficients.js';
import type { HeavyStructureFunction } from '../../qcd/heavy-limits.js';
import { splittingFunctions } from '../../qcd/splitting.js';
import { Convolver } from '../dglap/convolution.js';
import type { NodeGrid } from '../dglap/x-grid.js';
import { HEAVY_QUARKS, heavyTerms } from './heavy.js';
import { masslessTerms, SLOTS, type Slot, type Term } from './rows.js';
import type { Dis, DisPoint } from './settings.js';

/** The weights of x f summed over some partons, by their places among the 13. The entry after the last node is at x itself. */
export interface Part {
  /** The powers of a, of ln ξR² and of ln ξF². */
  readonly power: number;
  readonly logR: number;
  readonly logF: number;
  readonly partons: readonly number[];
  readonly weights: Float64Array;
}

/** What one pair of central scales adds to a point. */
export interface Piece {
  readonly point: number;
  readonly x: number;
  readonly muR2: number;
  readonly muF2: number;
  readonly parts: readonly Part[];
}

/** The terms of one structure function, the row of a point in them, and each parton's coefficient in each slot. */
interface Source {
  readonly terms: readonly Term[];
  readonly row: number;
  readonly factors: Readonly<Record<Slot, Float64Array>>;
}

const GLUON_PLACE = 6;
const BINOMIAL = [[1], [1, 1], [1, 2, 1]];

/** `mean` is the coupling of Σ and of g. By default it is that of the quarks on average. */
function slotFactors(
  couplings: Float64Array,
  nf: number,
  factor: number,
  mean = couplings.reduce((a, b) => a + b) / (2 * nf),
): Source['factors'] {
  const singlet = Math.abs(mean) < 1e-14 ? 0 : factor * mean;
  return {
    plus: couplings.map((value, k) => (factor * (value + couplings[12 - k])) / 2),
    minus: couplings.map((value, k) => (factor * (value - couplings[12 - k])) / 2),
    singlet: couplings.map((_, k) => (k !== GLUON_PLACE && Math.abs(k - GLUON_PLACE) <= nf ? singlet : 0)),
    gluon: couplings.map((_, k) => (k === GLUON_PLACE ? singlet : 0)),
  };
}

/** The partons whose factors are all equal, which therefore share their weights. */
function partonGroups(sources: readonly Source[]): number[][] {
  const columns = sources.flatMap(({ factors }) => SLOTS.map((slot) => factors[slot]));
  const groups: number[][] = [];
  for (let k = 0; k < 13; k++) {
    if (columns.every((column) => column[k] === 0)) continue;
    const group = groups.find(([other]) => columns.every((column) => column[k] === column[other]));
    if (group === undefined) groups.push([k]);
    else group.push(k);
  }
  return groups;
}

/** `lR` and `lF` are the logarithms at the central scales. With `varied`, the rest of them stays as powers of ln ξ². */
function partsOf(sources: readonly Source[], stride: number, lR: number, lF: number, varied: boolean): Part[] {
  const parts: Part[] = [];
  for (const partons of partonGroups(sources)) {
    const byOrder: Part[] = [];
    for (const { terms, row, factors } of sources) {
      for (const { power, logR, logF, rows } of terms) {
        for (let i = 0; i <= (varied ? logR : 0); i++) {
          for (let j = 0; j <= (varied ? logF : 0); j++) {
            const shift = BINOMIAL[logR][i] * lR ** (logR - i) * BINOMIAL[logF][j] * lF ** (logF - j);
            for (const slot of SLOTS) {
              const [factor, values] = [shift * factors[slot][partons[0]], rows[slot]];
              if (factor === 0 || values === undefined) continue;
              const key = 9 * power + 3 * i + j;
              byOrder[key] ??= { power, logR: i, logF: j, partons, weights: new Float64Array(stride) };
              const { weights } = byOrder[key];
              for (let k = 0, at = row * stride; k < stride; k++) weights[k] += factor * values[at + k];
            }
          }
        }
      }
    }
    parts.push(...Object.values(byOrder));
  }
  return parts;
}

/** The indices of the points by a key, each list with its distinct x. */
function grouped(
  points: readonly DisPoint[],
  keyOf: (point: DisPoint) => number,
): [number, number[], Map<number, number>][] {
  const groups = new Map<number, [number, number[], Map<number, number>]>();
  for (const [index, point] of points.entries()) {
    const group = groups.get(keyOf(point)) ?? [keyOf(point), [] as number[], new Map()];
    groups.set(group[0], group);
    group[1].push(index);
    if (!group[2].has(point.x)) group[2].set(point.x, group[2].size);
  }
  return [...groups.values()];
}

function masslessPieces(dis: Dis, grid: NodeGrid, points: readonly DisPoint[], varied: boolean): Piece[] {
  const orders = ORDERS.slice(0, dis.power + 1);
  const hasLogarithms = varied || points.some(({ q2 }) => Object.values(dis.scales(q2)).some((scale) => scale !== q2));
  return grouped(points, ({ q2 }) => dis.flavours.at(dis.scales(q2).muF2)).flatMap(([nf, indices, rows]) => {
    const convolver = new Convolver(grid, Float64Array.from(rows.keys()));
    const made: Partial<Record<StructureFunction, Term[]>> = {};
    const termsOf = (name: StructureFunction): Term[] => {
      const splitting = hasLogarithms
        ? orders.map((order) => splittingFunctions(order, nf, name === 'xg1' ? 'helicity' : 'unpolarised'))
        : undefined;
      made[name] ??= masslessTerms(
        convolver,
        nf,
        orders.map((order) => coefficientFunctions(name, order, nf)),
        splitting,
      );
      return made[name];
    };
    return indices.map((index): Piece => {
      const { x, q2 } = points[index];
      const sources = dis.parts(points[index]).flatMap(([name, factor]): Source[] => {
        const couplings = dis.couplings.partons(name, q2, nf);
        if (factor === 0 || couplings.every((value) => value === 0)) return [];
        const factors = slotFactors(couplings, nf, factor);
        if (name === 'xF3' && factors.gluon[GLUON_PLACE] !== 0) {
          throw new SettingError(
            ['exchange'],
            `holds the singlet with ${nf} flavours, which has no xF3: its coefficients must add up to 0`,
          );
        }
        return [{ terms: termsOf(name), row: rows.get(x) as number, factors }];
      });
      const { muR2, muF2 } = dis.scales(q2);
      return {
        point: index,
        x,
        muR2,
        muF2,
        parts: partsOf(sources, grid.stride, Math.log(muR2 / q2), Math.log(muF2 / q2), varied),
      };
    });
  });
}

function heavyPieces(dis: Dis, grid: NodeGrid, points: readonly DisPoint[], varied: boolean): Piece[] {
  const { heavy, couplings, flavours } = dis;
  if (heavy === undefined) return [];
  const names: HeavyStructureFunction[] = dis.isCrossSection
    ? ['F2', 'FL']
    : [dis.observable as HeavyStructureFunction];
  return grouped(points, ({ q2 }) => q2).flatMap(([q2, indices, rows]) => {
    const limits = rangeLimits('Q2', q2, heavy.q2Min, Infinity);
    if (!limits.every(isMet))
      throw outsideLimits(
        'Heavy quarks are not computed at this point',
        limits,
        'Lower heavy.q2Min to lift this guard.',
      );
    const { muR2, muF2 } = heavy.scales(q2);
    const nf = flavours.at(muF2);
    return heavy.quarks.flatMap(({ quark, mass }) => {
      const terms = heavy
        .weights(names, grid, Float64Array.from(rows.keys()), q2 / mass ** 2)
        .map((weights) => heavyTerms(grid, nf, weights));
      return indices.map((index): Piece => {
        const [{ x }, parts] = [points[index], dis.parts(points[index])];
        const sources = names.map((name, k) => ({
          terms: terms[k],
          row: rows.get(x) as number,
          factors: slotFactors(couplings.partons(name, q2, nf), nf, parts[k][1], HEAVY_QUARKS[quark].charge2),
        }));
        return {
          point: index,
          x,
          muR2,
          muF2,
          parts: partsOf(sources, grid.stride, Math.log(muR2 / mass ** 2), Math.log(muF2 / mass ** 2), varied),
        };
      });
    });
  });
}

/** An observable at some points, as weights on a grid. With `varied` they serve any factors of the scales. */
export function piecesOf(dis: Dis, grid: NodeGrid, points: readonly DisPoint[], varied: boolean): Piece[] {
  return [
    ...(dis.heavy?.settings.only ? [] : masslessPieces(dis, grid, points, varied)),
    ...heavyPieces(dis, grid, points, varied),
  ];
}
