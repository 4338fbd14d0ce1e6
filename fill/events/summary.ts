import type { EventHeader } from '../../src/formats/events/event.js';
import { readEvents } from '../../src/formats/events/read.js';
import { Totals } from '../../src/formats/events/totals.js';

export interface EventSummary
  extends Pick<EventHeader, 'format' | 'beams' | 'energies' | 'sets' | 'strategy' | 'beyondLeadingOrder'> {
  readonly file: string;
  readonly events: number;
  readonly negative: number;
  readonly particles: number;
  readonly sumOfWeights: number;
  /** In pb, from the weights; null if the file does not state what they share. */
  readonly crossSection: number | null;
  readonly processes: readonly { readonly process: number; readonly events: number }[];
}

/** Reads a whole event file, and says what it holds. */
export async function summariseEvents(file: string): Promise<EventSummary> {
  const { header, events } = await readEvents(file);
  const totals = new Totals(file, header);
  for await (const event of events) totals.add(event);
  const { format, beams, energies, sets, strategy } = header;
  const processes = [...totals.processes].sort(([a], [b]) => a - b);
  const sigma = processes.reduce(
    (sum, [process, { weight }]) => sum + weight * (totals.factor(process) ?? Number.NaN),
    0,
  );
  return {
    ...{ file, format, beams, energies, sets, strategy },
    events: totals.events,
    negative: totals.negative,
    particles: totals.particles,
    sumOfWeights: totals.weight,
    crossSection: Number.isNaN(sigma) ? null : sigma,
    processes: processes.map(([process, sums]) => ({ process, events: sums.events })),
    beyondLeadingOrder: totals.beyondLeadingOrder,
  };
}
