import type { ChannelSettings } from '../../schemas/relic-tables.js';
import { resonanceWidth } from '../../src/relic/abundance/model-network.js';
import type { Pole } from '../../src/relic/amplitudes/amplitude.js';
import type { Process } from '../../src/relic/amplitudes/process.js';
import { widthsAt } from '../../src/relic/amplitudes/widths.js';
import { remembered } from '../../src/relic/memo.js';
import type { Field } from '../../src/relic/model/fields.js';
import type { CouplingSpace } from './coupling-space.js';
import { isConstant } from './degrees.js';
import { type Coefficient, coefficientsOf } from './polynomials.js';

/** Γ/m of the narrowest resonance that the nodes of a table resolve. */
const NARROWEST = 1e-10;

/** The widths that follow the couplings, as polynomials in them. */
export class MovingWidths {
  /** The rows of the table's array `width`. */
  readonly rows: Coefficient[][] = [];
  readonly resonances: ChannelSettings['resonances'] = [];
  private readonly places = new Map<Field, number>();
  private readonly sums = new Map<string, number>();

  constructor(
    private readonly space: CouplingSpace,
    private readonly offShell: boolean,
  ) {}

  processesOf(field: Field): Process[] {
    return widthsAt(this.space.generic, this.offShell)
      .partials(field)
      .map(({ process }) => process);
  }

  moves(processes: readonly Process[], slots: readonly number[] = []): boolean {
    return !this.space.variables(processes, slots).every(({ degree }) => isConstant(degree));
  }

  /** The row of the sum of some partial widths of one particle. Each has its own powers, which keeps the fit small. */
  sumOf(processes: readonly Process[]): number {
    return remembered(this.sums, processes.map(({ name }) => name).join(' '), () => {
      const row = processes.flatMap((process) =>
        coefficientsOf(`The width of ${process.name}`, this.space.variables([process]), (at) => {
          const partials = widthsAt(this.space.at(at), this.offShell).partials(process.incoming[0]);
          return Float64Array.of(partials.find((partial) => partial.process === process)?.width ?? 0);
        }),
      );
      return this.rows.push(row) - 1;
    });
  }

  /** The place of a pole among the resonances, or -1 if its width stays. */
  placeOf({ field, mass, channel, damping }: Pole): number {
    if (channel > 0 || damping === 0) return -1;
    return remembered(this.places, field, () => {
      const width = this.rowOf(field);
      if (width === undefined) return -1;
      const constant = this.rows[width].reduce(
        (sum, { powers, values }) => sum + (powers.every((power) => power === 0) ? values[0] : 0),
        0,
      );
      return (
        this.resonances.push({
          particle: field.name,
          mass,
          width,
          narrowest: Math.max(NARROWEST * mass, constant / 4),
        }) - 1
      );
    });
  }

  private rowOf(field: Field): number | undefined {
    const { space, offShell } = this;
    const widths = widthsAt(space.generic, offShell);
    const { name, slot } = field.width;
    const isGiven = name !== undefined && (slot !== undefined || Object.hasOwn(space.generic.pin, name));
    if (!isGiven || resonanceWidth(widths, field, 0, () => {}) !== widths.inPropagator(field)) {
      return this.moves(this.processesOf(field)) ? this.sumOf(this.processesOf(field)) : undefined;
    }
    if (slot === undefined || !this.moves([], [slot])) return undefined;
    return (
      this.rows.push(
        coefficientsOf(name, space.variables([], [slot]), (at) => Float64Array.of(space.at(at).real(slot))),
      ) - 1
    );
  }
}
