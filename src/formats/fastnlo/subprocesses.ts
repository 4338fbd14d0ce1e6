import { channelPreset } from '../../grid/channel-presets.js';
import { allPairs, channelOf } from '../../grid/channels.js';
import type { Channel } from '../../grid/grid.js';
import { GLUON } from '../../grid/partons.js';
import type { Lines } from './lines.js';

const [DIS, HADRONS] = [2, 3];
const JET_ORDER = ['gg', 'qr', 'qq', 'qqbar', 'qrbar', 'qg', 'gq'];

function jets(count: number): Channel[] {
  const preset = channelPreset('jets', { flavours: 6 });
  const seven = JET_ORDER.flatMap((wanted) => preset.filter(({ name }) => name === wanted));
  return count === 6
    ? [...seven.slice(0, 5), { name: 'qg+gq', entries: [...seven[5].entries, ...seven[6].entries] }]
    : seven;
}

function listed(input: Lines, count: number, hadrons: number): Channel[] {
  const format = input.integer();
  if (format !== 0) input.unsupported(`the subprocesses are listed in format ${format}; only format 0 can be read`);
  const parton = (): number => {
    const pid = input.integer();
    return Math.abs(pid) <= 6 || pid === GLUON
      ? pid
      : input.unsupported(`a subprocess has the parton ${pid}; only -6 to 6 can be read`);
  };
  return input.list(() => channelOf(input.list(() => input.list(parton, hadrons))), count);
}

function builtIn(process: number, set: number, variant: number, count: number): Channel[] | undefined {
  if (process === DIS)
    return set === 1 ? channelPreset('dis', { flavours: 6 }).slice(0, Math.max(2, count)) : undefined;
  if (set === 1) return variant === 1 || variant === 2 ? jets(count) : undefined;
  if (set === 121 || set === 169) return allPairs(set === 121 ? 5 : 6);
  if (set !== 2 || (variant !== 0 && variant !== 1)) return undefined;
  const topPair = jets(7).filter(({ name }) => name === 'gg' || name === 'qqbar');
  return variant === 1 ? [...topPair, ...topPair] : topPair;
}

/** The channel of each subprocess of a block. */
export function readSubprocesses(input: Lines, hadrons: number): Channel[] {
  const [count, process, set, variant] = [input.count(), input.integer(), input.integer(), input.integer()];
  const flags = `${process}, ${set}, ${variant}`;
  if (process !== (hadrons === 1 ? DIS : HADRONS))
    input.unsupported(`the process flags ${flags} with ${hadrons} hadrons are neither DIS nor a hadron collision`);
  if (set === 0) return listed(input, count, hadrons);
  const channels =
    builtIn(process, set, variant, count) ??
    input.unsupported(`the built-in subprocesses with the flags ${flags} cannot be read`);
  return channels.length === count
    ? channels
    : input.fail(`there are ${count} subprocesses, but the flags ${flags} define ${channels.length}`);
}
