import { corruptFile } from '../../errors.js';
import { counted } from '../../wording.js';
import type { Pending } from '../text/chunks.js';
import { LineScanner } from '../text/line-scanner.js';
import {
  type EventFile,
  type EventHeader,
  type GeneratedEvent,
  ifPositive,
  type Particle,
  particleOf,
} from './event.js';

type Format = 'HepMC2' | 'HepMC3';

const NEXT_EVENT = Buffer.from('\nE ');
const [P, V] = [80, 86];
const BEAM = 4;
/** Writers give a momentum 17 digits, of which the last mean nothing here. */
const MOMENTUM_DIGITS = 18;
const NEGATIVE = 'it has negative weights, as only matched and merged samples do';
const values = new Float64Array(9);

/** The lines of an event other than particles and vertices, by their letter or the name of their attribute. */
type Facts = Map<string, string>;

function numbersOf(facts: Facts, key: string, scanner: LineScanner): number[] {
  const numbers = facts.get(key)?.trim().split(/\s+/).map(Number) ?? [];
  if (numbers.some(Number.isNaN)) scanner.fail(`before here, the line of ${key} has a word that is not a number`);
  return numbers;
}

/** Buckley et al., arXiv:1912.08005. `bytes` start at the line E. */
function parseEvent(
  file: string,
  format: Format,
  names: readonly string[],
  number: number,
  bytes: Buffer,
): GeneratedEvent {
  const scanner = new LineScanner(`${file}, event ${number}`, bytes, MOMENTUM_DIGITS);
  const old = format === 'HepMC2';
  const facts: Facts = new Map();
  const particles: Particle[] = [];
  let [unit, vertices] = [1, 0];
  while (scanner.nextLine()) {
    const start = scanner.position;
    if (bytes[start] === P) {
      scanner.skipWord();
      if (scanner.numbers(values, 0, 9) < (old ? 8 : 9)) scanner.fail('a particle has too few numbers');
      particles.push(
        old ? particleOf(values[1], values[7], values, 2, unit) : particleOf(values[2], values[8], values, 3, unit),
      );
      continue;
    }
    scanner.restOfLine();
    if (bytes[start] === V) {
      vertices++;
      continue;
    }
    const [, attribute, letter, rest] = /^(?:A\s+0\s+(\S+)|(\S+))(.*)/s.exec(
      bytes.toString('latin1', start, scanner.position),
    ) as string[];
    facts.set(attribute ?? letter, rest);
    if (letter === 'U') unit = /MEV/i.test(rest) ? 1e-3 : 1;
  }
  const read = (key: string): number[] => numbersOf(facts, key, scanner);
  const first = (key: string): number | undefined =>
    facts.has(key) ? Number.parseFloat(facts.get(key) as string) : undefined;
  const head = old ? read('E') : (facts.get('E') as string).trim().split(/\s+/).map(Number);
  const [stated, found] = old ? [head[7], vertices] : [head[2], particles.length];
  if (stated !== found) scanner.fail(`the event has ${found} of its ${stated} ${old ? 'vertices' : 'particles'}`);
  const weights = old ? head.slice(12 + head[10]) : read('W');
  const [id1, id2, x1, x2, scale, xf1, xf2, ...sets] = read(old ? 'F' : 'GenPdfInfo');
  const labels = old ? Array.from(facts.get('N')?.matchAll(/"([^"]*)"/g) ?? [], (match) => match[1]) : names;
  const event: GeneratedEvent & { sets: number[] } = {
    number,
    process: (old ? head[5] : first('signal_process_id')) ?? 0,
    weight: weights[0] ?? 1,
    particles,
    partons:
      x1 > 0 && x2 > 0
        ? [
            { id: id1, x: x1, scale },
            { id: id2, x: x2, scale },
          ]
        : undefined,
    muR: ifPositive(old ? head[2] : first('event_scale')),
    alphas: ifPositive(old ? head[3] : first('alphaQCD')),
    densities: ifPositive((xf1 * xf2) / (x1 * x2)),
    crossSection: first(old ? 'C' : 'GenCrossSection'),
    beyondLeadingOrder: weights[0] < 0 ? NEGATIVE : undefined,
    weights: () => new Map(weights.map((weight, k) => [labels[k] ?? String(k), weight])),
    sets,
  };
  return event;
}

/** An event has no mark at its end: it runs to the next, or to the end of the listing. */
async function* readEvents(
  file: string,
  format: Format,
  names: readonly string[],
  pending: Pending,
): AsyncGenerator<GeneratedEvent, void> {
  let [number, used] = [0, 0];
  try {
    do {
      const { bytes } = pending;
      used = 0;
      for (let end = bytes.indexOf(NEXT_EVENT, 1); end >= 0; end = bytes.indexOf(NEXT_EVENT, used + 1)) {
        const record = bytes.subarray(used, end);
        if (record.includes('START_EVENT_LISTING'))
          throw corruptFile(file, `a second listing starts after event ${number + 1}, with a cross section of its own`);
        yield parseEvent(file, format, names, ++number, record);
        used = end;
      }
    } while (await pending.advance(used));
    const end = pending.bytes.indexOf('\nHepMC::');
    if (end < 0 || !pending.bytes.includes('END_EVENT_LISTING', end))
      throw corruptFile(file, `it ends after ${counted(number, 'whole event')}, without END_EVENT_LISTING`);
    yield parseEvent(file, format, names, ++number, pending.bytes.subarray(0, end));
  } finally {
    await pending.close();
  }
}

/** The beams have the status 4. Some writers give them none of their own, and then they come first, along the axis. */
function beamsOf({ particles }: GeneratedEvent): Pick<EventHeader, 'beams' | 'energies'> {
  const marked = particles.filter(({ status }) => status === BEAM);
  const along = particles.filter(({ px, py }) => px === 0 && py === 0);
  const sorted = (marked.length === 2 ? marked : along).toSorted((a, b) => b.pz - a.pz);
  const [first, second] = [sorted[0], sorted[sorted.length - 1]];
  return sorted.length < 2 ? {} : { beams: [first.id, second.id], energies: [first.energy, second.energy] };
}

export async function openHepMc(file: string, format: Format, pending: Pending): Promise<EventFile> {
  while (!pending.bytes.includes(NEXT_EVENT))
    if (!(await pending.advance(0))) throw corruptFile(file, 'it has no event');
  const start = pending.bytes.indexOf(NEXT_EVENT);
  const text = pending.bytes.toString('latin1', 0, start);
  pending.bytes = pending.bytes.subarray(start);
  const names =
    /^W\s(.*)/m
      .exec(text)?.[1]
      .trim()
      .split(/\\\||\s+/) ?? [];
  const rest = readEvents(file, format, names, pending);
  const first = (await rest.next()).value as GeneratedEvent & { sets: number[] };
  const tool = /^T\s.*?(POWHEG|MC@NLO)/im.exec(text.replaceAll('MadGraph5_aMC@NLO', ''))?.[1];
  async function* events(): AsyncGenerator<GeneratedEvent, void> {
    try {
      yield first;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  const header: EventHeader = {
    format,
    ...beamsOf(first),
    sets: [0, 1].map((beam) => (first.sets[beam] > 250 ? first.sets[beam] : undefined)),
    normalisation: 'shared',
    crossSections: new Map(),
    beyondLeadingOrder: tool && `it is matched to a shower at NLO by ${tool}`,
  };
  return { header, events: events(), close: () => pending.close() };
}
