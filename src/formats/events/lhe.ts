import { corruptFile, UnsupportedError } from '../../errors.js';
import { counted, quote } from '../../wording.js';
import type { Pending } from '../text/chunks.js';
import { LineScanner } from '../text/line-scanner.js';
import { typedNumber } from '../text/typed-number.js';
import { type EventFile, type GeneratedEvent, ifPositive, type Particle, type Parton, particleOf } from './event.js';
import { type LheHeader, MC_AT_NLO, MLM, parseLheHeader } from './lhe-header.js';

const [OPEN, CLOSE] = ['<event', '</event'].map((tag) => Buffer.from(tag));
const [GREATER, SPACE] = [62, 32];
const INCOMING = -1;
const values = new Float64Array(13);

/** The text inside the first tag of a name, from `from` on. */
function inside(text: string, name: string, from = 0): string | undefined {
  const start = text.indexOf(`<${name}`, from);
  const end = start < 0 ? -1 : text.indexOf('>', start);
  return end < 0 ? undefined : text.slice(end + 1, text.indexOf('<', end));
}

function numbersOf(text: string | undefined, scanner: LineScanner): number[] {
  const words = text === undefined || text.trim() === '' ? [] : text.trim().split(/\s+/);
  return words.map((word) => typedNumber(word) ?? scanner.fail(`after the particles, ${quote(word)} is not a number`));
}

function otherWeights(tail: string, { weightIds }: LheHeader, scanner: LineScanner): Map<string, number> {
  const bare = numbersOf(inside(tail, 'weights'), scanner).map((weight, k): [string, number] => [
    weightIds[k] ?? String(k),
    weight,
  ]);
  const named = [...tail.matchAll(/<wgt\s[^>]*?\bid\s*=\s*(["'])(.*?)\1[^>]*>([^<]*)/g)].map(
    (match): [string, number] => [match[2].trim(), numbersOf(match[3], scanner)[0]],
  );
  return new Map([...bare, ...named]);
}

type Additions = { -readonly [Key in keyof GeneratedEvent]?: GeneratedEvent[Key] };

/** What generators add after the particles. A better source comes later, and replaces a worse one. */
function readAdditions(tail: string, scanner: LineScanner, event: Additions): void {
  const scales = tail.includes('<scales') ? /<scales\b([^>]*)>/.exec(tail)?.[1] : undefined;
  const [muF, muR] = ['muf', 'mur'].map((name) =>
    scales
      ? ifPositive(typedNumber(new RegExp(`\\b${name}\\s*=\\s*["']\\s*([^"'\\s]*)`).exec(scales)?.[1] ?? ''))
      : undefined,
  );
  event.muR = muR ?? event.muR;
  if (muF !== undefined && event.partons)
    event.partons = [
      { ...event.partons[0], scale: muF },
      { ...event.partons[1], scale: muF },
    ];
  const pdf = tail.includes('#pdf') ? /#pdf\s([^\r\n<]*)/.exec(tail) : null;
  if (pdf !== null) {
    const [id1, id2, x1, x2, scale, xf1, xf2] = numbersOf(pdf[1], scanner);
    if (xf2 === undefined) scanner.fail('the line #pdf needs 7 numbers');
    event.partons = [
      { id: id1, x: x1, scale },
      { id: id2, x: x2, scale },
    ];
    event.densities = (xf1 * xf2) / (x1 * x2);
  }
  if (tail.includes('#aMCatNLO')) event.beyondLeadingOrder = MC_AT_NLO;
  const start = tail.indexOf('<mgrwt');
  if (start < 0) return;
  const end = tail.indexOf('</mgrwt', start);
  const block = tail.slice(start, end < 0 ? undefined : end + 1);
  const [power, scale] = numbersOf(inside(block, 'rscale'), scanner);
  [event.alphasPower, event.muR] = [power, ifPositive(scale) ?? event.muR];
  if (numbersOf(inside(block, 'asrwt'), scanner)[0] > 0) event.beyondLeadingOrder = MLM;
  event.densities = numbersOf(inside(block, 'totfact'), scanner)[0] ?? event.densities;
  for (const [, beam, list] of block.matchAll(/<pdfrwt\s+beam\s*=\s*["']\s*([12])\s*["']\s*>([^<]*)/g)) {
    const numbers = numbersOf(list, scanner);
    const [count] = numbers;
    if (count > 1) event.beyondLeadingOrder = MLM;
    if (!(count >= 1) || event.partons === undefined) continue;
    const parton = { id: numbers[1], x: numbers[1 + count], scale: numbers[1 + 2 * count] };
    event.partons = beam === '1' ? [parton, event.partons[1]] : [event.partons[0], parton];
  }
}

function incomingOf(
  particles: readonly Particle[],
  { energies }: LheHeader,
  scale: number,
): [Parton, Parton] | undefined {
  const incoming = particles.filter(({ status }) => status === INCOMING);
  if (incoming.length !== 2) return undefined;
  const [first, second] = incoming[0].pz >= incoming[1].pz ? incoming : incoming.reverse();
  return [
    { id: first.id, x: first.energy / energies[0], scale },
    { id: second.id, x: second.energy / energies[1], scale },
  ];
}

/** `bytes` run from inside the opening tag to the start of the closing one. */
function parseEvent(file: string, header: LheHeader, number: number, bytes: Buffer): GeneratedEvent {
  const tagEnd = bytes.indexOf(GREATER);
  const body = bytes.subarray(tagEnd + 1);
  const scanner = new LineScanner(`${file}, event ${number}`, body);
  if (!scanner.nextLine() || scanner.numbers(values, 0, 6) < 6) scanner.fail('the first line needs 6 numbers');
  const [count, process, weight, scale, alphas] = [values[0], values[1], values[2], values[3], values[5]];
  const particles: Particle[] = [];
  while (particles.length < count) {
    if (!scanner.nextLine() || scanner.numbers(values, 0, 13) < 13)
      scanner.fail(`particle ${particles.length + 1} of ${count} needs 13 numbers`);
    particles.push(particleOf(values[0], values[1], values, 6));
  }
  const tail = body.toString('latin1', scanner.position);
  if (/^\s*[-+\d]/.test(tail)) scanner.fail(`the event has more than its ${count} particles`);
  if (tail.includes('<event')) scanner.fail('the next event starts before this one has ended');
  const event: Additions & GeneratedEvent = {
    number,
    process,
    weight,
    particles,
    partons: incomingOf(particles, header, scale),
    muR: ifPositive(scale),
    alphas: ifPositive(alphas),
    alphasPower: undefined,
    densities: undefined,
    beyondLeadingOrder:
      tagEnd > 0 && /npNLO\s*=\s*["']\s*\d/.test(bytes.toString('latin1', 0, tagEnd)) ? MC_AT_NLO : undefined,
    weights: () => otherWeights(tail, header, scanner),
  };
  if (tail.length > 4) readAdditions(tail, scanner, event);
  return event;
}

async function* readEvents(file: string, header: LheHeader, pending: Pending): AsyncGenerator<GeneratedEvent, void> {
  const refuse = (problem: string): UnsupportedError => new UnsupportedError('UNSUPPORTED', `${file} ${problem}.`);
  let [number, used] = [0, 0];
  try {
    do {
      const { bytes } = pending;
      for (used = 0; ; ) {
        const start = bytes.indexOf(OPEN, used);
        const end = start < 0 ? -1 : bytes.indexOf(CLOSE, start);
        if (end < 0) break;
        const after = bytes[start + OPEN.length];
        if (after !== GREATER && after > SPACE)
          throw refuse(
            'has groups of events, which are the subtraction terms of a fixed-order calculation. Pipe those in as weights',
          );
        const between = start - used > 12 ? bytes.toString('latin1', used, start) : '';
        if (between.includes('<init'))
          throw refuse('holds several Les Houches files, one after another. Give them apart');
        if (/<\/event/.test(between)) throw corruptFile(file, `event ${number + 1} has no start`);
        yield parseEvent(file, header, ++number, bytes.subarray(start + OPEN.length, end));
        used = end + CLOSE.length;
      }
    } while (await pending.advance(used));
    const rest = pending.bytes.toString('latin1');
    if (/<event[\s>]/.test(rest)) throw corruptFile(file, `it ends inside event ${number + 1}`);
    if (!rest.includes('</LesHouchesEvents'))
      throw corruptFile(file, `it ends after ${counted(number, 'event')}, without </LesHouchesEvents>`);
  } finally {
    await pending.close();
  }
}

/** Scans for tags, and is no XML parser: real files have text around them that XML forbids. */
export async function openLhe(file: string, pending: Pending): Promise<EventFile> {
  for (;;) {
    const end = pending.bytes.indexOf('</init>');
    if (end >= 0) {
      const text = pending.bytes.toString('latin1', 0, end);
      const tag = [...text.matchAll(/<init(\s[^>]*)?>/g)].at(-1);
      if (tag === undefined) throw corruptFile(file, 'it has no <init>');
      const header = parseLheHeader(file, text, tag.index + tag[0].length);
      pending.bytes = pending.bytes.subarray(end);
      return { header, events: readEvents(file, header, pending), close: () => pending.close() };
    }
    if (!(await pending.advance(0))) throw corruptFile(file, 'it ends before </init>');
  }
}
