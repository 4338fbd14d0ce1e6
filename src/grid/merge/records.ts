import type { WarningHandler } from '../../warnings.js';
import { counted, quote } from '../../wording.js';
import { addFillings } from '../edit/bins.js';
import type { BinColumn, BinFilling, Denominator, Filling, GridHeader } from '../grid.js';
import { sameNode } from '../maps.js';
import { firstDifference } from '../table.js';
import { mismatch } from './compatible.js';
import { placesIn } from './union.js';

/** The most steps that a merge takes over from the histories of its grids. */
const MOST_STEPS = 50;

/** What the grids of a merge keep beside their weights, by the id of a bin. */
export class Records {
  readonly metadata = new Map<string, string>();
  /** Keys whose text is that of one grid only. */
  readonly disputedKeys = new Set<string>();
  private readonly steps = new Set<string>();
  private moreSteps = 0;
  private readonly columns = new Map<string, { role: BinColumn['role']; values: number[]; disputed: boolean }>();
  private denominators: Map<string, Denominator> | undefined;
  private readonly fillings: BinFilling[] = [];
  private filled = { grids: 0, events: 0, fillsOutsideBins: 0 };
  private grids = 0;

  add(header: GridHeader, bins: readonly number[], source: string): void {
    this.grids++;
    for (const [key, text] of Object.entries(header.metadata)) {
      if (!this.metadata.has(key)) this.metadata.set(key, text);
      else if (this.metadata.get(key) !== text) this.disputedKeys.add(key);
    }
    for (const step of header.provenance.history) {
      if (this.steps.size < MOST_STEPS) this.steps.add(step);
      else if (!this.steps.has(step)) this.moreSteps++;
    }
    for (const column of header.columns) this.addColumn(column, bins, source);
    if (header.denominators !== undefined) this.denominators ??= new Map();
    for (const { of, bins: summed, factors } of header.denominators ?? []) {
      const moved = { of: of.map((bin) => bins[bin]), bins: summed.map((bin) => bins[bin]), factors };
      this.denominators?.set(`${moved.of} ${moved.bins}`, moved);
    }
    if (header.filling !== undefined) this.addFilling(header.filling, bins);
  }

  get history(): string[] {
    return [
      ...this.steps,
      ...(this.moreSteps > 0 ? [`and ${counted(this.moreSteps, 'more step')} in the merged grids`] : []),
    ];
  }

  /** `bins` lists the ids in the order of the result. Filling can go on only from runs on the same axes. */
  result(
    bins: readonly number[],
    resumable: boolean,
    onWarning: WarningHandler,
  ): Pick<GridHeader, 'columns' | 'denominators' | 'filling'> {
    const places = placesIn(bins);
    const all = [...this.columns].map(([name, column]) => ({
      name,
      ...column,
      values: bins.map((bin) => column.values[bin]),
    }));
    const lost = all.filter(({ values, disputed }) => disputed || !values.every(Number.isFinite));
    if (lost.length > 0) {
      const message = `The merged grid lacks ${counted(lost.length, 'column')} that the grids differ in or have for some bins only: ${quote(lost.map(({ name }) => name))}.`;
      onWarning({ code: 'IGNORED_CONTENT', message });
    }
    const denominators =
      this.denominators &&
      [...this.denominators.values()].map(({ of, bins: summed, factors }) => ({
        of: of.map((bin) => places[bin]),
        bins: summed.map((bin) => places[bin]),
        factors,
      }));
    const served = denominators?.flatMap(({ of }) => of) ?? [];
    if (new Set(served).size < served.length)
      throw mismatch('The grids normalise a bin by different sums of bins. Merge only grids of one observable.');
    const { grids, ...counts } = this.filled;
    const fillings = bins.map((bin) => this.fillings[bin] ?? addFillings([]));
    return {
      columns: all.filter((column) => !lost.includes(column)).map(({ name, role, values }) => ({ name, role, values })),
      denominators,
      filling:
        grids === 0
          ? undefined
          : {
              ...counts,
              bins: resumable && grids === this.grids ? fillings : fillings.map((bin) => ({ ...bin, axes: [] })),
            },
    };
  }

  private addColumn({ name, role, values }: BinColumn, bins: readonly number[], source: string): void {
    const column = this.columns.get(name) ?? { role, values: [], disputed: false };
    this.columns.set(name, column);
    const differs = bins.some((id, bin) => id in column.values && !sameNode(column.values[id], values[bin]));
    if (role !== column.role || (differs && role === 'factor'))
      throw mismatch(
        `${source} cannot be merged: its factors ${quote(name)} differ from those of another grid, or only one has applied them. Include them in each grid first.`,
      );
    column.disputed ||= differs;
    for (const [bin, id] of bins.entries()) column.values[id] = values[bin];
  }

  private addFilling({ bins: own, events, fillsOutsideBins }: Filling, bins: readonly number[]): void {
    const { filled } = this;
    this.filled = {
      grids: filled.grids + 1,
      events: filled.events + events,
      fillsOutsideBins: filled.fillsOutsideBins + fillsOutsideBins,
    };
    for (const [bin, id] of bins.entries()) {
      const before = this.fillings[id];
      const axes =
        before === undefined || firstDifference(before.axes, own[bin].axes) === undefined ? own[bin].axes : [];
      this.fillings[id] = { ...addFillings([before ?? [], own[bin]].flat()), axes };
    }
  }
}
