import { WIDE } from '../../src/kernels/kernels.js';
import { type Areas, LuminosityBuilder, type Mixtures } from './luminosity.js';
import { PanelPacker, type Segment } from './panels.js';
import { weightsIn } from './parts.js';
import type { ProgramWriter } from './program.js';
import { Section } from './section.js';
import { SectionSet } from './section-set.js';
import type { Sheet, Slot } from './types.js';
import { WindowPacker } from './windows.js';

/** Luminosities are built so many cells at a time, so that they stay in the first cache. */
const CELLS_AT_ONCE = { narrow: 512, wide: 192 };

/**
 * Whether to fold the weights with the densities of each product in turn. The other way builds the luminosity first,
 * which pays where a channel has many products and many bins and orders share it.
 */
function isDirect(section: Section, rank: number): boolean {
  const weights = weightsIn(section.slices);
  return rank * weights <= weights + section.size * (1 + 1.3 * rank);
}

/** Writes the program of a plan: for each sheet, build some luminosities, fold their weights, and go on. */
export class StepBuilder {
  private mostCells = 0;
  private readonly sections: SectionSet;
  private readonly windows: WindowPacker;
  private readonly panels: PanelPacker;
  private readonly inverseAxes: readonly Float64Array[];

  constructor(
    private readonly program: ProgramWriter,
    axes: readonly Float64Array[],
    private readonly slots: readonly Slot[],
    private readonly mixtures: Mixtures,
    private readonly width: number,
  ) {
    this.sections = new SectionSet(slots);
    this.windows = new WindowPacker(program, slots);
    this.panels = new PanelPacker(program, slots);
    this.inverseAxes = axes.map((axis) => axis.map((x) => 1 / x));
  }

  /** Returns the cells that the luminosities of these sheets need. */
  addSheets(sheets: readonly Sheet[], areas: Areas): number {
    const { sections, width } = this;
    this.mostCells = 0;
    for (const { frames, channels } of sheets) {
      const builder = new LuminosityBuilder(this.program, areas, frames, width);
      const flush = (): void => {
        if (width === WIDE) this.addTiles(builder, areas);
        else this.addWindows(builder, areas);
        sections.clear();
      };
      for (const [channel, slices] of channels) {
        const section = new Section(frames, this.inverseAxes, slices, this.mixtures.of(channel));
        if (width === WIDE && frames.length > 1 && isDirect(section, section.products.length))
          this.addDirect(builder, section);
        else sections.add(section);
        if (sections.size >= CELLS_AT_ONCE[width === WIDE ? 'wide' : 'narrow']) flush();
      }
      if (sections.size > 0) flush();
    }
    return this.mostCells;
  }

  private needsOf({ slices }: Section): number {
    return slices.reduce((shared, { slot }) => shared & this.slots[slot].needs, -1);
  }

  private addWindows(builder: LuminosityBuilder, areas: Areas): void {
    for (const [section, offset] of this.sections.members)
      builder.build(section.strips, section.products, offset, this.needsOf(section));
    builder.flush();
    this.mostCells = Math.max(this.mostCells, this.sections.size);
    this.windows.pack(this.sections, areas.luminosity);
  }

  /** Cuts the strips into tiles of about equal size, and builds and folds one tile after another. */
  private addTiles(builder: LuminosityBuilder, areas: Areas): void {
    const { members, size } = this.sections;
    const wanted = size / Math.ceil(size / (1.5 * CELLS_AT_ONCE.wide));
    const tiles: { start: number; end: number; pieces: [Section, number[], number][] }[] = [];
    for (const [section] of members) {
      for (let k = 0; k < section.strips.length; k += 3) {
        const start = tiles.at(-1)?.end ?? 0;
        if (start >= tiles.length * wanted) tiles.push({ start, end: start, pieces: [] });
        const tile = tiles[tiles.length - 1];
        if (tile.pieces.at(-1)?.[0] !== section) tile.pieces.push([section, [], tile.end - tile.start]);
        tile.pieces[tile.pieces.length - 1][1].push(section.strips[k], section.strips[k + 1], section.strips[k + 2]);
        tile.end += section.strips[k + 2];
      }
    }
    this.panels.load(
      this.sections,
      tiles.map(({ start, end }, group) => ({ start, end, group, first: 0, factor: 0 })),
    );
    for (const [group, { start, end, pieces }] of tiles.entries()) {
      for (const [section, strips, offset] of pieces)
        builder.build(strips, section.products, offset, this.needsOf(section));
      builder.flush();
      this.panels.pack(group, [[areas.luminosity, areas.ones]]);
      this.mostCells = Math.max(this.mostCells, end - start);
    }
  }

  private addDirect(builder: LuminosityBuilder, section: Section): void {
    const { strips } = section;
    const segments: Segment[] = [];
    for (let k = 0, start = 0; k < strips.length; start += strips[k + 2], k += 3)
      segments.push({ start, end: start + strips[k + 2], group: 0, first: strips[k + 1], factor: strips[k] });
    const alone = new SectionSet(this.slots);
    alone.add(section);
    this.panels.load(alone, segments);
    this.panels.pack(
      0,
      builder.factorsOf(section.products, this.needsOf(section)).map(([rows, columns]) => [columns, rows]),
    );
  }
}
