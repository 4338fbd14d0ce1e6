import type { Workspace } from '../../src/kernels/workspace.js';
import { type Areas, LuminosityBuilder, type Mixture, type Mixtures } from './luminosity.js';
import { Packer } from './packer.js';
import { Section } from './section.js';
import type { Survey } from './slices.js';
import { NEEDS, type Sheet, type Step } from './types.js';

/** Channels are folded together until their luminosities have this many cells, so that they stay in the first cache. */
const CELLS_AT_ONCE = 512;

/** Writes the program of a plan: for each sheet, build some luminosities, fold their weights, and go on. */
export class StepBuilder {
  readonly steps: Step[] = [];
  /** The size of the luminosity area. */
  mostCells = 0;
  private readonly packer: Packer;
  private readonly inverseAxes: readonly Float64Array[];

  constructor(
    private readonly workspace: Workspace,
    private readonly survey: Survey,
    private readonly mixtures: Mixtures,
    private readonly areas: Areas,
  ) {
    this.packer = new Packer(workspace, this.steps, survey.slots, areas.luminosity);
    this.inverseAxes = survey.axes.map((axis) => axis.map((x) => 1 / x));
  }

  addSheet(sheet: Sheet): void {
    const builder = new LuminosityBuilder(this.workspace, this.steps, this.areas, sheet.frames);
    const channels = [...sheet.channels.keys()];
    const { photonic } = this.mixtures;
    this.addChannels(
      sheet,
      builder,
      channels.filter((channel) => !photonic.has(channel)),
      0,
    );
    this.addChannels(
      sheet,
      builder,
      channels.filter((channel) => photonic.has(channel)),
      NEEDS.photon,
    );
  }

  private addChannels(sheet: Sheet, builder: LuminosityBuilder, channels: readonly number[], common: number): void {
    let sections: Section[] = [];
    let cells = 0;
    for (const channel of channels) {
      const section = new Section(sheet.frames, this.inverseAxes, sheet.channels.get(channel) ?? []);
      const needs = section.slices.reduce((shared, { slot }) => shared & this.survey.slots[slot].needs, -1);
      builder.build(section, this.mixtures.channels.get(channel) as Mixture[][], cells, needs | common);
      sections.push(section);
      cells += section.size;
      this.mostCells = Math.max(this.mostCells, cells);
      if (channel !== channels.at(-1) && cells < CELLS_AT_ONCE) continue;
      builder.flush();
      this.packer.pack(sections, common);
      sections = [];
      cells = 0;
    }
  }
}
