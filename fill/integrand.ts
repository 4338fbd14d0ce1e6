import { type GridHeader, isFragmentation } from '../src/grid/grid.js';
import { sameNode } from '../src/grid/maps.js';
import { isCentral } from '../src/grid/orders.js';
import { partonsOf } from '../src/grid/partons.js';
import { type ScaleForm, scaleOf } from '../src/grid/scale-forms.js';
import { assignBeams, beamNames, type PdfInput } from '../src/pdf/beams.js';
import { finiteCoupling, finiteDensity, type Pdf } from '../src/pdf/pdf.js';

/** The number densities of one convolution at its last point. */
class Densities {
  readonly values: Float64Array;
  private x = Number.NaN;
  private q2 = Number.NaN;

  /** `partons` holds, for each id that the channels name, the PDG partons behind it. */
  constructor(
    private readonly pdf: Pdf,
    private readonly form: ScaleForm,
    private readonly partons: readonly (readonly [number, number])[][],
  ) {
    this.values = new Float64Array(partons.length);
  }

  moveTo(point: Float64Array, x: number): void {
    const q2 = scaleOf(this.form, point);
    if (x === this.x && q2 === this.q2) return;
    this.x = Number.NaN;
    for (let k = 0; k < this.partons.length; k++) {
      let sum = 0;
      if (x <= 1) for (const term of this.partons[k]) sum += term[1] * finiteDensity(this.pdf, term[0], x, q2);
      this.values[k] = sum / x;
    }
    this.x = x;
    this.q2 = q2;
  }
}

/** What multiplies a weight for one PDF, evaluated at the point itself. Carli, Salam and Siegert (2005), eq. 5. */
export class Integrand {
  readonly name: string;
  /** For each order: whether it is part of the result at the central scale. */
  readonly counts: readonly boolean[];
  private readonly densities: readonly Densities[];
  /** For each channel: the factor of each entry, and its place among the densities of each convolution. */
  private readonly channels: readonly { factors: Float64Array; places: Int32Array }[];
  private readonly coupling: Pdf;
  private muR2 = Number.NaN;
  private alphas = 0;

  constructor(
    private readonly header: GridHeader,
    pdf: PdfInput,
  ) {
    const { channels, convolutions, basis, scales, orders } = header;
    const beams = assignBeams(convolutions, pdf);
    const { sources, sourceOf, conjugate } = beams;
    const ids = convolutions.map((_, k) => [
      ...new Set(channels.flatMap(({ entries }) => entries.map(({ pids }) => pids[k]))),
    ]);
    this.densities = convolutions.map((convolution, k) => {
      const form = isFragmentation(convolution) ? scales.fragmentation : scales.factorisation;
      return new Densities(
        sources[sourceOf[k]],
        form as ScaleForm,
        ids[k].map((id) => partonsOf(id, basis, conjugate[k])),
      );
    });
    this.channels = channels.map(({ entries }) => ({
      factors: Float64Array.from(entries, ({ factor }) => factor),
      places: Int32Array.from(entries.flatMap(({ pids }) => pids.map((id, k) => ids[k].indexOf(id)))),
    }));
    [this.coupling] = sources;
    this.name = beamNames(beams);
    this.counts = orders.map(
      (order) =>
        (isCentral(order) || scales.absoluteLogarithms === true) &&
        order.contribution === undefined &&
        sameNode(order.onlyAtXiF ?? 1, 1),
    );
  }

  /** αs^n times the luminosity. Logarithms of ξ are left out, so an order with them gives their coefficient. */
  at(order: number, channel: number, point: Float64Array): number {
    this.moveTo(point);
    return this.luminosity(channel) * this.orderFactor(order, point);
  }

  /** The same for every channel. */
  atChannels(order: number, point: Float64Array, out: Float64Array): void {
    this.moveTo(point);
    const factor = this.orderFactor(order, point);
    for (let channel = 0; channel < out.length; channel++) out[channel] = this.luminosity(channel) * factor;
  }

  private moveTo(point: Float64Array): void {
    const { densities } = this;
    const { axes } = this.header.scales;
    for (let k = 0; k < densities.length; k++) densities[k].moveTo(point, point[axes + k]);
  }

  private luminosity(channel: number): number {
    const { densities } = this;
    const { factors, places } = this.channels[channel];
    let luminosity = 0;
    if (densities.length === 2) {
      const first = densities[0].values;
      const second = densities[1].values;
      for (let entry = 0; entry < factors.length; entry++)
        luminosity += factors[entry] * first[places[2 * entry]] * second[places[2 * entry + 1]];
      return luminosity;
    }
    for (let entry = 0, at = 0; entry < factors.length; entry++) {
      let product = factors[entry];
      for (let k = 0; k < densities.length; k++) product *= densities[k].values[places[at++]];
      luminosity += product;
    }
    return luminosity;
  }

  private orderFactor(index: number, point: Float64Array): number {
    const { orders, scales } = this.header;
    const order = orders[index];
    let factor = 1;
    if (order.alphas > 0) {
      const muR2 = scaleOf(scales.renormalisation as ScaleForm, point);
      if (muR2 !== this.muR2) this.alphas = finiteCoupling(this.coupling, muR2);
      this.muR2 = muR2;
      for (let k = 0; k < order.alphas; k++) factor *= this.alphas;
    }
    if (!scales.absoluteLogarithms) return factor;
    const logarithm = (form: ScaleForm | null, power: number): number =>
      Math.log(form ? scaleOf(form, point) : 1) ** power;
    return (
      factor *
      logarithm(scales.renormalisation, order.logXiR) *
      logarithm(scales.factorisation, order.logXiF) *
      logarithm(scales.fragmentation, order.logXiA)
    );
  }
}
