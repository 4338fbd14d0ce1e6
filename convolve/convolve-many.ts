import { invalidArgument } from '../src/errors.js';
import type { Route } from '../src/evolution/logarithms/variation.js';
import { channelKey } from '../src/grid/channels.js';
import type { Channel, Grid } from '../src/grid/grid.js';
import { Registry } from '../src/grid/registry.js';
import type { PdfInput } from '../src/pdf/beams.js';
import { startFolding } from './convolve.js';
import { type Convolutions, type Folding, type Group, widthFor } from './folding.js';
import type { ConvolveAllOptions } from './options.js';
import { Extents } from './plan/extents.js';
import { buildPlan } from './plan/plan.js';
import type { PlanBlock } from './plan/types.js';
import type { Prepared } from './prepared.js';
import { Runner } from './run/runner.js';

/** The work of one grid for some members at some points. */
interface Share {
  readonly folding: Folding;
  readonly group: Group;
  readonly route: Route;
  readonly indices: readonly number[];
}

/** One plan for several grids, and where in it each asks for densities. */
interface Joint {
  readonly of: readonly { readonly prepared: Prepared; readonly route: Route }[];
  readonly runner: Runner;
  readonly extents: readonly Extents[];
}

/** A joint plan goes with the first of its grids. */
const known = new WeakMap<Prepared, Joint[]>();
const MOST_JOINTS = 8;

/** The bins, orders and outputs of the grids follow each other. Equal channels become one, and so share luminosities. */
function join(shares: readonly Share[], width: number): Joint {
  const requests = shares.map(({ group, route }) => group.prepared.requestFor(route, width));
  const channels = new Registry<Channel>();
  const firsts = { bin: 0, order: 0, output: 0 };
  const firstBins: number[] = [];
  const blocks = requests.flatMap(({ header, blocks: own, outputOf }, k) => {
    const places = header.channels.map((channel) => channels.indexOf(channelKey(channel), () => channel));
    const moved = own.map(
      (block): PlanBlock => ({
        ...block,
        bin: firsts.bin + block.bin,
        order: firsts.order + block.order,
        channel: places[block.channel],
        output: firsts.output + outputOf(block),
      }),
    );
    firstBins.push(firsts.bin);
    firsts.bin += header.bins.length;
    firsts.order += header.orders.length;
    firsts.output += shares[k].folding.outputs;
    return moved;
  });
  const headers = requests.map(({ header }) => header);
  const header = {
    ...headers[0],
    bins: headers.flatMap(({ bins }) => bins),
    orders: headers.flatMap(({ orders }) => orders),
    channels: channels.items,
    folded: headers.every(({ folded }) => folded),
  };
  const plan = buildPlan({ ...requests[0], header, blocks, outputOf: ({ output = 0 }) => output });
  return {
    of: shares.map(({ group: { prepared }, route }) => ({ prepared, route })),
    runner: new Runner(plan),
    extents: headers.map(({ bins, convolutions }, k) =>
      new Extents(bins.length, convolutions.length).merge(plan.extents, firstBins[k]),
    ),
  };
}

function jointFor(shares: readonly Share[]): Joint {
  const [
    {
      group: { prepared, jobs },
    },
  ] = shares;
  const width = widthFor(jobs.length);
  const joints = known.get(prepared) ?? [];
  known.set(prepared, joints);
  const fits = ({ of, runner }: Joint): boolean =>
    runner.plan.width === width &&
    of.length === shares.length &&
    shares.every(
      ({ group, route }, k) =>
        of[k].prepared === group.prepared && of[k].route.table === route.table && of[k].route.rebuilt === route.rebuilt,
    );
  const joint = joints.find(fits) ?? joints[joints.push(join(shares, width)) - 1];
  if (joints.length > MOST_JOINTS) joints.shift();
  return joint;
}

function runTogether(shares: readonly Share[], threads: number | undefined): void {
  const [
    {
      folding: { points },
      group: { jobs },
      indices,
    },
  ] = shares;
  const { runner, extents } = jointFor(shares);
  const outputs = shares.reduce((count, { folding }) => count + folding.outputs, 0);
  const values = new Float64Array(jobs.length * points.length * outputs);
  runner.run(
    jobs.map((job, k) => ({ ...job, offset: k * points.length * outputs })),
    points,
    indices,
    outputs,
    values,
    threads,
  );
  let first = 0;
  for (const [k, { folding, group }] of shares.entries()) {
    for (const [job, { offset }] of group.jobs.entries()) {
      for (const index of indices) {
        const from = (job * points.length + index) * outputs + first;
        folding.values.set(values.subarray(from, from + folding.outputs), offset + index * folding.outputs);
      }
    }
    folding.note(group, runner.plan, extents[k]);
    first += folding.outputs;
  }
}

/** Shares with the same key can have one plan. A rebuilt logarithm of ξF has nodes of its own, and so stays alone. */
function keyOf({ folding: { grid, outputs, points }, group: { jobs }, route, indices }: Share): string | undefined {
  const { axes, renormalisation, factorisation, fragmentation } = grid.scales;
  const members = jobs.map(({ offset }) => offset / outputs);
  const facts = [
    grid.convolutions,
    grid.basis,
    axes,
    renormalisation,
    factorisation,
    fragmentation,
    points,
    indices,
    members,
  ];
  return route.rebuilt === 'all' ? undefined : JSON.stringify(facts);
}

/**
 * As `convolveAll` for each of the grids. Those with the same beams and forms of the scales are folded in one plan, in
 * which they share the tables of the PDFs, their luminosities and the values of αs.
 */
export function convolveMany(
  grids: readonly Grid[],
  members: readonly PdfInput[],
  options: ConvolveAllOptions = {},
): Convolutions[] {
  if (!Array.isArray(grids)) throw invalidArgument('convolveMany needs an array of grids.');
  const foldings = grids.map((grid) => startFolding(grid, members, options, 'convolveMany'));
  const lists = new Registry<Share[]>();
  for (const folding of foldings) {
    for (const group of folding.groups) {
      for (const { route, indices } of group.assignments) {
        const share = { folding, group, route, indices };
        lists.items[lists.indexOf(keyOf(share) ?? lists.items.length, () => [])].push(share);
      }
    }
    folding.totals?.run();
  }
  for (const shares of lists.items) {
    if (shares.length > 1) runTogether(shares, options.threads);
    else shares[0].folding.runAssignment(shares[0].group, shares[0].group.prepared, shares[0]);
  }
  return foldings.map((folding) => folding.result());
}
