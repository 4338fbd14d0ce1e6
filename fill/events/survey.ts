import type { EventCard } from '../../schemas/event-cards.js';
import { invalidArgument, SettingError } from '../../src/errors.js';
import type { GeneratedEvent } from '../../src/formats/events/event.js';
import { readEvents } from '../../src/formats/events/read.js';
import { Totals } from '../../src/formats/events/totals.js';
import { Observables } from '../observables.js';
import { Factoriser } from './factoriser.js';
import { requireLeadingOrder, type Sample } from './sample.js';
import { eventVariables } from './variables.js';

/** What both passes over the files do with an event: the choice of processes, the factors and the bins. */
export class Selector {
  readonly observables: Observables;
  readonly factors: Factoriser;
  private readonly valuesOf: (event: GeneratedEvent) => number[];

  constructor(
    sample: Sample,
    private readonly card: EventCard,
  ) {
    const variables = eventVariables(card);
    this.observables = new Observables(card, variables);
    this.factors = new Factoriser(sample, card.alphasPower);
    this.valuesOf = variables.valuesOf;
  }

  /** The number of bins that take the event. */
  locate(file: string, event: GeneratedEvent): number {
    if (event.weight === 0 || this.card.processes?.includes(event.process) === false) return 0;
    this.factors.read(file, event);
    return this.observables.locate(this.valuesOf(event));
  }
}

export interface Survey {
  readonly totals: readonly Totals[];
  readonly powers: readonly number[];
  readonly channels: readonly (readonly number[])[];
  /** Whether any event has μR apart from μF. */
  readonly twoScales: boolean;
  /** For each bin that has events: the least and the most of μR², μF² and each x. */
  readonly ranges: ReadonlyMap<number, readonly [Float64Array, Float64Array]>;
  /** Whether any event has hadrons in its final state. */
  readonly showered: boolean;
}

const isFinalHadron = ({ id, status }: GeneratedEvent['particles'][number]): boolean =>
  status === 1 && Math.abs(id) > 100 && Math.abs(id) < 10_000;

/** The first pass. It finds the normalisation, the orders, the channels and the ranges, and any fault before the filling. */
export async function surveyEvents(
  { files }: Sample,
  card: EventCard,
  selector: Selector,
  onFile: () => void,
): Promise<Survey> {
  const { factors, observables } = selector;
  const [totals, powers, channels] = [[] as Totals[], new Set<number>(), new Map<string, number[]>()];
  const ranges = new Map<number, [Float64Array, Float64Array]>();
  const point = new Float64Array(2 + factors.x.length);
  let [twoScales, showered] = [false, false];
  for (const file of files) {
    const { header, events } = await readEvents(file);
    const sums = new Totals(file, header);
    for await (const event of events) {
      sums.add(event);
      requireLeadingOrder(file, sums.beyondLeadingOrder, card);
      const found = selector.locate(file, event);
      if (found === 0) continue;
      powers.add(factors.power);
      if (!channels.has(String(factors.ids))) channels.set(String(factors.ids), [...factors.ids]);
      twoScales ||= factors.scale2[0] !== factors.scale2[1];
      showered ||= header.format !== 'LHE' && event.particles.some(isFinalHadron);
      point.set(factors.scale2);
      point.set(factors.x, 2);
      for (let k = 0; k < found; k++) {
        if (!ranges.has(observables.bins[k])) ranges.set(observables.bins[k], [point.slice(), point.slice()]);
        const [low, high] = ranges.get(observables.bins[k]) as Float64Array[];
        for (let d = 0; d < point.length; d++)
          [low[d], high[d]] = [Math.min(low[d], point[d]), Math.max(high[d], point[d])];
      }
    }
    if (sums.events === 0) throw invalidArgument(`${file} holds no event.`);
    totals.push(sums);
    onFile();
  }
  const known = new Set(totals.flatMap(({ processes }) => [...processes.keys()]));
  const absent = card.processes?.find((process) => !known.has(process));
  if (absent !== undefined)
    throw new SettingError(['processes'], `has ${absent}, but the events have only ${[...known].join(', ')}`);
  if (ranges.size === 0)
    throw invalidArgument(`No event of ${files.join(', ')} passes the cuts into a bin. Check both.`);
  return {
    totals,
    powers: [...powers].sort((a, b) => a - b),
    channels: [...channels.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]),
    twoScales,
    ranges,
    showered,
  };
}
