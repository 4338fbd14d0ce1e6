import { LineScanner } from '../text/line-scanner.js';
import { type EventHeader, ifPositive } from './event.js';

export interface LheHeader extends EventHeader {
  readonly energies: readonly [number, number];
  /** In the order of their declaration. */
  readonly weightIds: readonly string[];
}

export const MC_AT_NLO =
  'it is matched to a shower at NLO (MC@NLO), so a weight sums terms of different x, flavours and orders';
export const MLM = 'it is merged by MLM, so a weight holds couplings and PDFs at the scales of its clustering';

/** A setting of MadGraph's run card, which writes `value = name`. */
function runCard(text: string, name: string): string | undefined {
  return new RegExp(`^[ \\t]*([^\\s#=]+)[ \\t]*=[ \\t]*${name}\\b`, 'im').exec(text)?.[1].toLowerCase();
}

/** A setting of POWHEG's input, which writes `name value`. */
function powhegInput(text: string, name: string): number | undefined {
  return ifPositive(Number(new RegExp(`^[ \\t]*${name}[ \\t]+(\\d+)`, 'im').exec(text)?.[1]));
}

function beyondLeadingOrder(text: string): string | undefined {
  const merging = runCard(text, 'ickkw');
  if (merging === '3') return 'it is merged at NLO by FxFx, so a weight sums terms of different x, flavours and orders';
  if (merging === '1') return MLM;
  if (runCard(text, 'parton_shower') !== undefined || text.includes('<MonteCarloMasses')) return MC_AT_NLO;
  if (/generated with POWHEG|<generator[^<]*POWHEG/i.test(text) && powhegInput(text, 'LOevents') !== 1)
    return "it is matched to a shower at NLO by POWHEG, so its record is after the first emission and its scale is the shower's";
  return undefined;
}

/** `text` is all before `</init>`, and `start` is where the numbers of `<init>` begin. Alwall et al., hep-ph/0609017. */
export function parseLheHeader(file: string, text: string, start: number): LheHeader {
  const scanner = new LineScanner(`${file}, <init>`, Buffer.from(text.slice(start), 'latin1'));
  const line = (count: number, what: string): Float64Array => {
    const values = new Float64Array(count);
    if (!scanner.nextLine() || scanner.numbers(values, 0, count) < count)
      scanner.fail(`${what} needs ${count} numbers`);
    return values;
  };
  const [beam1, beam2, energy1, energy2, group1, group2, set1, set2, strategy, processes] = line(
    10,
    'the line of the beams',
  );
  if (![1, 2, 3, 4].includes(Math.abs(strategy)))
    scanner.fail(`IDWTUP is ${strategy}, not one of 1 to 4 with either sign`);
  const crossSections = new Map<number, number>();
  for (let k = 0; k < processes; k++) {
    const [sigma, , , process] = line(4, `each of the ${processes} processes`);
    crossSections.set(process, sigma + (crossSections.get(process) ?? 0));
  }
  // Small numbers are a generator's own; LHAPDF's start at 251.
  const setOf = (group: number, set: number, beam: number): number | undefined =>
    group <= 0 && set > 250 ? set : powhegInput(text, `lhans${beam}`);
  const weighted = runCard(text, 'event_norm') === 'sum' ? 'sum' : 'mean';
  return {
    format: 'LHE',
    beams: [beam1, beam2],
    energies: [energy1, energy2],
    sets: [setOf(group1, set1, 1), setOf(group2, set2, 2)],
    strategy,
    normalisation: Math.abs(strategy) === 3 ? 'shared' : Math.abs(strategy) === 2 ? 'shared by process' : weighted,
    crossSections,
    beyondLeadingOrder: beyondLeadingOrder(text),
    weightIds: [...text.matchAll(/<weight(?:info)?\s[^>]*?\b(?:id|name)\s*=\s*(["'])(.*?)\1/g)].map((match) =>
      match[2].trim(),
    ),
  };
}
