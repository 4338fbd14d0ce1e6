import type { Channel, Grid, Order } from '../../src/grid/grid.js';
import { PHOTON } from '../../src/grid/partons.js';
import { PARTON_NAMES, PARTONS } from '../../src/pdf/error-measure.js';
import type { ScalePoint } from '../scale-points.js';
import type { Inputs } from './distribution.js';
import { type MemberChoice, rowsOf, type Study, type StudyGrid, transposed } from './study.js';

const NAMES = new Map<number, string>([
  ...PARTONS.map((pid, k): [number, string] => [pid, PARTON_NAMES[k]]),
  [PHOTON, 'photon'],
  [100, 'Sigma'],
  [200, 'V'],
  ...[3, 8, 15, 24, 35].flatMap((n): [number, string][] => [
    [100 + n, `T${n}`],
    [200 + n, `V${n}`],
  ]),
]);
const NAMED_ENTRIES = 2;

export const partonName = (id: number): string => NAMES.get(id) ?? String(id);

/** Its own name, or else its index and its first partons, as in `0: u dbar, c sbar`. */
function channelName({ name, entries }: Channel, index: number): string {
  const tuples = entries.slice(0, NAMED_ENTRIES).map(({ pids }) => pids.map(partonName).join(' '));
  return name ?? `${index}: ${tuples.join(', ')}${entries.length > NAMED_ENTRIES ? ', ...' : ''}`;
}

export const accuracyName = (level: number): string => (level > 2 ? `N${level}LO` : `${'N'.repeat(level)}LO`);

/** How many powers of the couplings an order lies above the leading one, as in the accuracies of `convolve`. */
function levelOf({ orders }: Grid, { alphas, alpha }: Order): number {
  return alphas + alpha - Math.min(...orders.map((order) => order.alphas + order.alpha));
}

/** The accuracies that the selected orders of a grid reach. */
export function levelsOf({ grid, selection }: StudyGrid): number {
  return 1 + Math.max(...selection.orders.map((index) => levelOf(grid, grid.orders[index])));
}

/** [accuracy][point]: the inputs with each grid summed up to that accuracy. The last is the whole result. */
export function inputsByAccuracy(study: Study, member: MemberChoice, scales: readonly ScalePoint[]): Inputs[][] {
  const results = study.grids.map((source) => source.fold([member], { scales, by: 'order' }));
  return Array.from({ length: Math.max(...study.grids.map(levelsOf)) }, (_, level) =>
    transposed(
      results.map((result, place) => {
        const { grid } = study.grids[place];
        const [rows, { parts }] = [rowsOf(result), result];
        const counted = parts.flatMap(({ order }, k) =>
          levelOf(grid, grid.orders[order as number]) <= level ? [k] : [],
        );
        return scales.map((_, point) =>
          rows[0].map((__, bin) => counted.reduce((sum, k) => sum + rows[point * parts.length + k][bin], 0)),
        );
      }),
    ),
  );
}

export interface ChannelSplit {
  readonly channels: { index: number; name: string }[];
  /** [PDF][channel][bin]. */
  readonly values: readonly Float64Array[][];
}

/** The selected channels that contribute. */
export function channelSplit(source: StudyGrid, members: readonly MemberChoice[], centre: ScalePoint): ChannelSplit {
  const result = source.fold(members, { ...centre, by: 'channel' });
  const rows = rowsOf(result);
  const rowOf = (member: number, place: number): Float64Array => rows[member * result.parts.length + place];
  const kept = result.parts.flatMap(({ channel }, place) =>
    members.some((_, member) => rowOf(member, place).some((value) => value !== 0))
      ? [{ index: channel as number, place }]
      : [],
  );
  return {
    channels: kept.map(({ index }) => ({ index, name: channelName(source.grid.channels[index], index) })),
    values: members.map((_, member) => kept.map(({ place }) => rowOf(member, place))),
  };
}
