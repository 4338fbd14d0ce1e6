import { OVERRUN, WIDE } from '../../src/kernels/kernels.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { factorise } from './factorise.js';
import { type Areas, Mixtures } from './luminosity.js';
import { cutIntoParts } from './parts.js';
import { ProgramWriter, type Stretch } from './program.js';
import { type Survey, survey } from './slices.js';
import { StepBuilder } from './steps.js';
import { foldedBlocks } from './symmetry.js';
import { type Frame, luminosityOf, type PlanRequest, type Sheet } from './types.js';

/**
 * A grid repacked for the kernels. It holds nothing of any PDF. A pass works in a lane, a scratch area that holds,
 * in this order, the sums, a cell of ones, the tables of x f, and the areas of each part.
 */
export interface Plan extends Pick<Survey, 'axes' | 'frames' | 'terms' | 'couplingScales' | 'extents'> {
  readonly workspace: Workspace;
  /** The members of a lane: 1 or WIDE. */
  readonly width: number;
  /** For each distinct PDF, the PDG ids in its tables. */
  readonly flavours: readonly (readonly number[])[];
  /** Programs that can run in any order, or at once. */
  readonly parts: readonly (readonly Stretch[])[];
  /** For each sum, its place in the result and its term. */
  readonly outputs: Int32Array;
  readonly termOfSum: Int32Array;
  readonly laneSize: number;
  readonly weights: number;
}

/** The size of a plan over that of its weights, as a first guess. */
const USUAL_PADDING = 1.4;
/** A plan of so many weights can always run on threads. */
const SHARED_WEIGHTS = 2 ** 21;
/** The weights of a stretch stay in the second cache while it runs in one wide lane after another. */
const STRETCH_WEIGHTS = 2 ** 14;

/** Returns the end of the tables. The spare doubles take what the interpolation writes past each. */
function layOutTables(frames: readonly Frame[], mixtures: Mixtures, width: number, start: number): number {
  let end = start;
  for (const frame of frames) {
    frame.address = end;
    end += width * frame.length * mixtures.flavours[frame.source].length + OVERRUN;
  }
  return end;
}

function layOutAreas(
  sheets: readonly Sheet[],
  mixtures: Mixtures,
  width: number,
  vectors: number,
): Omit<Areas, 'ones'> {
  const convolutions = sheets[0].frames.length;
  const longest = sheets.reduce((most, { frames }) => Math.max(most, ...frames.map(({ length }) => length)), 0);
  const partials = vectors + width * mixtures.computed * convolutions * longest + OVERRUN;
  let partialSize = 0;
  for (let k = 2; k < convolutions; k++) partialSize += width * longest ** k + OVERRUN;
  return { vectors, partials, luminosity: partials + mixtures.rank * partialSize };
}

export function buildPlan(request: PlanRequest): Plan {
  const { header, sourceOf, conjugate, width = 1 } = request;
  const given = foldedBlocks(request).filter(({ weights }) => weights.some((weight) => weight !== 0));
  // The tables of P ⊗ f have the quarks that the set lacks.
  const absent = given.some(({ splittings }) => splittings?.some(Boolean)) ? [] : (request.absent ?? []);
  const lacking = sourceOf.map((source) => absent[source] ?? []);
  const channels = [...new Set(given.map(luminosityOf))].map(
    (channel) => [channel, factorise(header.channels[channel], header.basis, conjugate, lacking)] as const,
  );
  const live = new Map(channels.filter(([, products]) => products.length > 0));
  const blocks = given.filter((block) => live.has(luminosityOf(block)));
  const weights = blocks.reduce((count, block) => count + block.weights.length, 0);
  const { sheets, slots: sharedSlots, ...found } = survey({ ...request, blocks });
  const { parts, slots } = cutIntoParts(sheets, sharedSlots);
  const tables = found.frames.reduce((count, { length }) => count + 16 * width * length, 0);
  const workspace = new Workspace(
    USUAL_PADDING * weights + 4 * tables,
    request.backend,
    request.shared || weights >= SHARED_WEIGHTS,
  );
  const mixtures = new Mixtures(workspace, sourceOf);
  for (const [channel, products] of live) mixtures.add(channel, products);

  const program = new ProgramWriter(workspace, width === WIDE ? STRETCH_WEIGHTS : Infinity);
  const steps = new StepBuilder(program, found.axes, slots, mixtures, width);
  const ones = width * slots.length;
  let end = layOutTables(found.frames, mixtures, width, ones + width);
  const programs = parts.map((part) => {
    const areas = { ...layOutAreas(part, mixtures, width, end), ones };
    end = areas.luminosity + width * steps.addSheets(part, areas) + OVERRUN;
    return program.finish();
  });
  return {
    ...found,
    workspace,
    width,
    flavours: mixtures.flavours,
    parts: programs,
    outputs: Int32Array.from(slots, (slot) => slot.output),
    termOfSum: Int32Array.from(slots, (slot) => slot.term),
    laneSize: OVERRUN * Math.ceil(end / OVERRUN + 1),
    weights,
  };
}
