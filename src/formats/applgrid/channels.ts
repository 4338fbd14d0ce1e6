import { corruptFile, UnsupportedError } from '../../errors.js';
import { channelPreset } from '../../grid/channel-presets.js';
import { allPairs, channelOf } from '../../grid/channels.js';
import type { Channel } from '../../grid/grid.js';
import { GLUON, PHOTON, standardPid } from '../../grid/partons.js';
import { quote } from '../../wording.js';
import type { Objects } from './objects.js';

/** |V|² of two partons that make a W. */
type Mixing = (a: number, b: number) => number;

const QUARKS = [1, 2, 3, 4, 5];
const PARTONS = [...QUARKS, 6].flatMap((quark) => [quark, -quark]);
const [UP, DOWN] = [
  [2, 4],
  [1, 3, 5],
];
/** |V| where a file has no matrix: APPLgrid's own default. */
const DEFAULT_CKM = [0.975, 0.222, 0, 0.222, 0.975, 0, 0, 0, 0];

const anti = (quarks: readonly number[]): number[] => quarks.map((quark) => -quark);
const before = (quarks: readonly number[]): number[][] => quarks.map((quark) => [quark, GLUON]);
const after = (quarks: readonly number[]): number[][] => quarks.map((quark) => [GLUON, quark]);
const annihilating = (quarks: readonly number[]): number[][] => quarks.map((quark) => [quark, -quark]);

function mixingOf(objects: Objects, charge: number): Mixing {
  const [plain, squared] = ['CKM', 'CKM2'].map((name) =>
    objects.has(name) ? objects.numbers(name) : new Float64Array(0),
  );
  if (plain.length === 0 && squared.length > 0) {
    const side = Math.sqrt(squared.length);
    if (side !== 13 && side !== 14) throw corruptFile(objects.file, `its matrix CKM2 has ${squared.length} entries`);
    return (a, b) => (Math.max(a, b) > 6 ? 0 : squared[(a + 6) * side + b + 6]);
  }
  if (plain.length !== 0 && plain.length !== 9)
    throw corruptFile(objects.file, `its matrix CKM has ${plain.length} entries`);
  const matrix = plain.length > 0 ? plain : DEFAULT_CKM;
  return (a, b) => {
    const [up, down] = charge * a > 0 ? [charge * a, -charge * b] : [charge * b, -charge * a];
    return [2, 4, 6].includes(up) && DOWN.includes(down) ? matrix[3 * (up / 2 - 1) + (down - 1) / 2] ** 2 : 0;
  };
}

/** A pair of quarks takes its |V|², and a quark beside a gluon the sum of these over all its partners. */
function mixed({ entries }: Channel, mixing: Mixing): Channel {
  const strength = (pid: number): number =>
    pid === GLUON ? 1 : PARTONS.reduce((sum, other) => sum + mixing(pid, other), 0);
  const weighted = entries.map(({ pids, pids: [a, b] }) => ({
    pids,
    factor: a === GLUON || b === GLUON ? strength(a) * strength(b) : mixing(a, b),
  }));
  return { entries: weighted.filter(({ factor }) => factor !== 0) };
}

function wBoson(objects: Objects, charge: number): Channel[] {
  const pairs = [-1, -3].flatMap((down) => UP.map((up) => [charge * down, charge * up]));
  const quarks = QUARKS.map((quark) => charge * quark);
  const mixing = mixingOf(objects, charge);
  return [
    pairs,
    pairs.map((pair) => pair.toReversed()),
    before(anti(quarks)),
    before(quarks),
    after(anti(quarks)),
    after(quarks),
  ].map((tuples) => mixed(channelOf(tuples), mixing));
}

function zBoson(): Channel[] {
  const kinds = [UP, anti(UP), DOWN, anti(DOWN)];
  return [...[UP, DOWN, anti(UP), anti(DOWN)].map(annihilating), ...kinds.map(after), ...kinds.map(before)].map(
    channelOf,
  );
}

function heavyPair(flavours: number): Channel[] {
  const [quarks, antiquarks] = [QUARKS.slice(0, flavours), anti(QUARKS.slice(0, flavours))];
  return [
    [[GLUON, GLUON]],
    before(quarks),
    after(quarks),
    before(antiquarks),
    after(antiquarks),
    annihilating(quarks),
    annihilating(antiquarks),
  ].map(channelOf);
}

const picked = (preset: 'jets' | 'dis', places: readonly number[]): Channel[] =>
  places.map((place) => channelPreset(preset, { flavours: 6 })[place]);

const BUILT_IN = new Map<string, (objects: Objects) => Channel[]>([
  ['mcfm-wp', (objects) => wBoson(objects, 1)],
  ['mcfm-wm', (objects) => wBoson(objects, -1)],
  ['mcfm-z', zBoson],
  ['mcfm-TT', () => heavyPair(5)],
  ['mcfm-BB', () => heavyPair(4)],
  ['mcfm-CC', () => heavyPair(3)],
  ['nlojet', () => picked('jets', [0, 1, 2, 3, 4, 5, 6])],
  // Proton-antiproton collisions, with the conjugation of the second beam inside the channels.
  ['nlojetpp', () => picked('jets', [0, 1, 2, 6, 5, 4, 3])],
  ['dis', () => picked('dis', [1, 2, 0])],
  ['basic', () => allPairs(5)],
]);

function fromTable(objects: Objects, name: string): Channel[] {
  // The integers are stored with a half added, away from zero.
  const words = Array.from(objects.numbers(name), Math.trunc);
  let at = 0;
  const next = (): number => {
    if (at >= words.length) throw corruptFile(objects.file, `its channel table ${name} ends early`);
    return words[at++];
  };
  const parton = (): number => {
    const pid = standardPid(next());
    if (Math.abs(pid) <= 6 || pid === GLUON || pid === PHOTON || pid === 7) return pid === 7 ? PHOTON : pid;
    throw corruptFile(objects.file, `its channel table ${name} has the parton ${pid}`);
  };
  const channels: Channel[] = [];
  for (let left = next(); left > 0; left--) {
    next();
    const pairs: number[][] = [];
    for (let count = next(); count > 0; count--) pairs.push([parton(), parton()]);
    channels.push(channelOf(pairs));
  }
  const charge = Math.sign(words[at] ?? 0);
  const mixing = charge === 0 ? undefined : mixingOf(objects, charge);
  return mixing === undefined ? channels : channels.map((channel) => mixed(channel, mixing));
}

/** The channels of the set with this name, which is the file's set number `place`. */
export function channelSet(objects: Objects, name: string, place: number): Channel[] {
  if (name.includes('.config')) return fromTable(objects, `Combinations${'N'.repeat(place)}`);
  const channels = BUILT_IN.get(name)?.(objects);
  if (channels !== undefined) return channels;
  throw new UnsupportedError(
    'UNSUPPORTED',
    `${objects.file} uses the channel set ${quote(name)}, which is not stored in it. Known are ${[...BUILT_IN.keys()].join(', ')}, and any set whose name ends in .config.`,
  );
}
