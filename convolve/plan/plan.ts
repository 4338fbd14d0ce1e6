import { OVERRUN } from '../../src/kernels/kernels.js';
import { Workspace } from '../../src/kernels/workspace.js';
import { factorise } from './factorise.js';
import { type Areas, Mixtures } from './luminosity.js';
import { type Survey, survey } from './slices.js';
import { StepBuilder } from './steps.js';
import type { PlanRequest, Step } from './types.js';

/**
 * A grid repacked for the kernels. It holds nothing of any PDF. A pass works in a lane, a scratch area that holds,
 * in this order, the sums, the tables of x f, the flavour combinations and one stretch of luminosities.
 */
export interface Plan extends Pick<Survey, 'axes' | 'frames' | 'terms' | 'couplingScales' | 'extents'> {
  readonly workspace: Workspace;
  /** For each distinct PDF, the PDG ids in its tables. */
  readonly flavours: readonly (readonly number[])[];
  readonly steps: readonly Step[];
  /** For each sum, its place in the result and its term. */
  readonly outputs: Int32Array;
  readonly termOfSum: Int32Array;
  readonly laneSize: number;
}

/** The size of a plan over that of its weights, as a first guess. */
const USUAL_PADDING = 1.3;

function layOutLane({ frames, slots }: Survey, mixtures: Mixtures, convolutions: number): Areas {
  let end = slots.length;
  let longest = 0;
  for (const frame of frames) {
    frame.address = end;
    // The spare double takes what the interpolation writes past an odd length.
    end += frame.length * mixtures.flavours[frame.source].length + 1;
    longest = Math.max(longest, frame.length);
  }
  const vectors = end + OVERRUN;
  const partials = vectors + mixtures.computed * convolutions * longest + OVERRUN;
  const rank = Math.max(0, ...[...mixtures.channels.values()].map((products) => products.length));
  let partialSize = 0;
  for (let k = 2; k < convolutions; k++) partialSize += longest ** k + OVERRUN;
  return { vectors, partials, luminosity: partials + rank * partialSize };
}

export function buildPlan(request: PlanRequest): Plan {
  const { header, sourceOf, conjugate } = request;
  const weights = request.blocks.reduce((count, block) => count + block.weights.length, 0);
  const workspace = new Workspace(USUAL_PADDING * weights, request.backend);
  const mixtures = new Mixtures(workspace, sourceOf);
  for (const channel of new Set(request.blocks.map((block) => block.channel))) {
    const products = factorise(header.channels[channel], header.basis, conjugate);
    if (products.length > 0) mixtures.add(channel, products);
  }
  const found = survey({ ...request, blocks: request.blocks.filter(({ channel }) => mixtures.channels.has(channel)) });
  const { axes, frames, slots, terms, couplingScales, extents } = found;
  const areas = layOutLane(found, mixtures, sourceOf.length);
  const steps = new StepBuilder(workspace, found, mixtures, areas);
  for (const sheet of found.sheets) steps.addSheet(sheet);
  return {
    workspace,
    axes,
    frames,
    terms,
    couplingScales,
    extents,
    flavours: mixtures.flavours,
    steps: steps.steps,
    outputs: Int32Array.from(slots, (slot) => slot.output),
    termOfSum: Int32Array.from(slots, (slot) => slot.term),
    laneSize: OVERRUN * Math.ceil((areas.luminosity + steps.mostCells) / OVERRUN + 1),
  };
}
