import type { DirectSum, Estimate, GridHeader } from '../src/grid/grid.js';
import type { PdfInput } from '../src/pdf/beams.js';
import { Integrand } from './integrand.js';
import { Tally } from './tally.js';

/** The reference histogram of Carli, Salam and Siegert (2005), section 4: the fills summed with one PDF. */
export class DirectSummer {
  readonly integrand: Integrand;
  /** Rows of a value for each bin: the total, the lost part, and then each order and channel. */
  readonly tally: Tally;

  constructor(
    private readonly header: GridHeader,
    pdf: PdfInput,
  ) {
    this.integrand = new Integrand(header, pdf);
    this.tally = new Tally(header.bins.length * (2 + header.orders.length * header.channels.length));
  }

  add(bin: number, order: number, channel: number, value: number, lost: boolean): void {
    const bins = this.header.bins.length;
    this.tally.add(this.rowOf(order, channel) * bins + bin, value);
    if (!this.integrand.counts[order]) return;
    this.tally.add(bin, value);
    if (lost) this.tally.add(bins + bin, value);
  }

  load({ values, errors, lost, terms }: DirectSum): void {
    const { bins } = this.header;
    const loadRow = (row: number, estimate: Estimate): void => {
      for (const [bin, { normalisation }] of bins.entries()) {
        this.tally.addSample(
          row * bins.length + bin,
          estimate.values[bin] * normalisation,
          estimate.errors[bin] * normalisation,
        );
      }
    };
    loadRow(0, { values, errors });
    loadRow(1, { values: lost, errors: lost.map(() => 0) });
    for (const term of terms) loadRow(this.rowOf(term.order, term.channel), term);
  }

  result(): DirectSum {
    const { bins, orders, channels } = this.header;
    const estimate = (row: number): Estimate => ({
      values: bins.map(({ normalisation }, bin) => this.tally.value(row * bins.length + bin) / normalisation),
      errors: bins.map(({ normalisation }, bin) => this.tally.error(row * bins.length + bin) / Math.abs(normalisation)),
    });
    const terms = orders.flatMap((_, order) =>
      channels.map((_, channel) => ({ order, channel, ...estimate(this.rowOf(order, channel)) })),
    );
    return {
      pdf: this.integrand.name,
      ...estimate(0),
      lost: estimate(1).values,
      terms: terms.filter(({ values, errors }) => values.some((value, bin) => value !== 0 || errors[bin] !== 0)),
    };
  }

  private rowOf(order: number, channel: number): number {
    return 2 + order * this.header.channels.length + channel;
  }
}
