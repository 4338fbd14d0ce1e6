import { FormatError } from '../../errors.js';
import type { EventHeader, GeneratedEvent } from './event.js';

/** The sums over a file that turn its weights into cross sections. Boos et al., hep-ph/0109068. */
export class Totals {
  events = 0;
  negative = 0;
  particles = 0;
  weight = 0;
  readonly processes = new Map<number, { events: number; weight: number }>();
  beyondLeadingOrder: string | undefined;
  /** The last of HepMC's running estimates is the best. */
  private estimate: number | undefined;

  constructor(
    private readonly file: string,
    private readonly header: EventHeader,
  ) {
    this.beyondLeadingOrder = header.beyondLeadingOrder;
  }

  add(event: GeneratedEvent): void {
    this.events++;
    if (event.weight < 0) this.negative++;
    this.particles += event.particles.length;
    this.weight += event.weight;
    const sums = this.processes.get(event.process) ?? { events: 0, weight: 0 };
    if (sums.events++ === 0) this.processes.set(event.process, sums);
    sums.weight += event.weight;
    this.estimate = event.crossSection ?? this.estimate;
    this.beyondLeadingOrder ??= event.beyondLeadingOrder;
  }

  /** What makes pb of the weight of an event of a process; undefined if the file does not state its cross section. */
  factor(process: number): number | undefined {
    const { normalisation, crossSections, format } = this.header;
    if (normalisation === 'sum') return 1;
    if (normalisation === 'mean') return 1 / this.events;
    const apart = normalisation === 'shared by process';
    const stated =
      format !== 'LHE' ? [this.estimate] : apart ? [crossSections.get(process)] : [...crossSections.values()];
    const sigma = stated.reduce(
      (sum: number, part) => sum + (part === undefined || part === -1 ? Number.NaN : part),
      0,
    );
    const factor = sigma / (apart ? (this.processes.get(process)?.weight ?? 0) : this.weight);
    return Number.isFinite(factor) && factor > 0 ? factor : undefined;
  }

  requireFactor(process: number): number {
    const factor = this.factor(process);
    if (factor !== undefined) return factor;
    const message = `${this.file} does not state the cross section that its weights share. Generate it again with one.`;
    throw new FormatError('CORRUPT_FILE', message);
  }
}
