import type { MesonInputs } from './inputs.js';
import { LOOP_FACTOR } from './loops/arguments.js';
import { tadpole } from './loops/one-loop.js';
import { aboveThreshold, sunsets, thresholdOf } from './loops/sunset.js';
import type { Diagram } from './volume/sunset-terms.js';
import { prepareSunsets, type VolumeOptions } from './volume/sunsets.js';
import { volumeTadpoles } from './volume/tadpoles.js';

export interface Box extends VolumeOptions {
  /** The side, in 1/GeV. */
  readonly L: number;
}

type Masses = Pick<MesonInputs, 'mpi' | 'mk' | 'meta'>;
type Values = Readonly<Record<string, number>>;

/** Where a symbol's value stands: under a name, in one of the groups that are computed together. */
interface Source {
  readonly kind: 'plain' | 'tadpoles' | 'volumeTadpoles' | 'sunsets' | 'volumeSunsets';
  readonly group: number;
  readonly name: string;
}

const MESONS = 'PKE';

/** Gives the symbols of the published formulas their values, and computes each loop once. */
export class LoopSymbols {
  private readonly sources: readonly Source[];
  /** For each sunset, the mesons of its three lines and of its momentum. */
  private readonly lines: Record<'sunsets' | 'volumeSunsets', string[]> = { sunsets: [], volumeSunsets: [] };

  constructor(symbols: readonly string[]) {
    this.sources = symbols.map((symbol): Source => {
      const [, name, volume, prime, mesons, momentum] = /^([ABH]\d*)(V?)('?)\((\w+);?(\w?)\)$/.exec(symbol) ?? [];
      if (name === undefined) return { kind: 'plain', group: 0, name: symbol };
      if (!momentum) return { kind: volume ? 'volumeTadpoles' : 'tadpoles', group: MESONS.indexOf(mesons), name };
      const kind = volume ? 'volumeSunsets' : 'sunsets';
      // All are symmetric in the second and third line.
      const key = mesons[0] + [mesons[1], mesons[2]].sort().join('') + momentum;
      if (!this.lines[kind].includes(key)) this.lines[kind].push(key);
      return { kind, group: this.lines[kind].indexOf(key), name: prime ? `d${name}` : name };
    });
  }

  /** The values at any μ². What is costly in a box does not depend on it, and is done here. */
  at({ mpi, mk, meta }: Masses, box?: Box): (mu2: number) => Float64Array {
    const squares = [mpi * mpi, mk * mk, meta * meta];
    const diagramOf = (key: string): Diagram => {
      const [a, b, c, p2] = Array.from(key, (meson) => squares[MESONS.indexOf(meson)]);
      const masses2 = [a, b, c] as const;
      if (p2 < thresholdOf(masses2)) return { masses2, p2 };
      throw aboveThreshold(masses2, p2, 'One meson could decay at these masses, and the formulas do not hold.');
    };
    const [P, K, E] = squares;
    const infinite = this.lines.sunsets.map(diagramOf);
    const wrapped = this.lines.volumeSunsets.map(diagramOf);
    const inBox = box !== undefined && wrapped.length > 0 ? prepareSunsets(wrapped, box.L, box) : undefined;
    const boxTadpoles = box === undefined ? [] : squares.map((m2) => volumeTadpoles(m2, box.L, box.method));
    return (mu2) => {
      const groups: Record<Source['kind'], readonly Values[]> = {
        plain: [{ P, K, E, k: LOOP_FACTOR, pi: Math.PI }],
        tadpoles: squares.map((m2) => ({ A: tadpole(1, m2, mu2), B: tadpole(2, m2, mu2) })),
        volumeTadpoles: boxTadpoles,
        sunsets: infinite.map(({ masses2, p2 }) => sunsets(masses2, p2, mu2)),
        volumeSunsets: inBox?.(mu2) ?? [],
      };
      return Float64Array.from(this.sources, ({ kind, group, name }) => groups[kind][group][name]);
    };
  }
}
