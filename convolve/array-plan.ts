import { InputError, invalidArgument, UnsupportedError } from '../src/errors.js';
import { checkedGrid } from '../src/grid/create-grid.js';
import type { Grid } from '../src/grid/grid.js';
import { isIndex } from '../src/grid/soundness.js';
import type { Backend } from '../src/kernels/names.js';
import { assignBeams } from '../src/pdf/beams.js';
import type { Pdf } from '../src/pdf/pdf.js';
import { emitWarning, type Warning } from '../src/warnings.js';
import { counted, quote, refuseUnknownKeys } from '../src/wording.js';
import { checkFolding, widthFor } from './folding.js';
import { CONVOLVE_KEYS, type ConvolveOptions } from './options.js';
import { buildPlan, type Plan } from './plan/plan.js';
import { Prepared } from './prepared.js';
import { Couplings } from './run/couplings.js';
import { Finisher } from './run/finisher.js';
import { Lanes } from './run/lanes.js';
import { overflow, vanishingAt } from './run/runner.js';
import { frameScale } from './run/stencil.js';
import { chooseScales } from './scale-choice.js';
import { centreOf, type ScalePoint } from './scale-points.js';

const LEFT_OUT = ['normalised', 'alphasFrom', 'ignoreCoupling'] as const;
const KEYS = new Set([
  ...[...CONVOLVE_KEYS].filter((key) => !LEFT_OUT.some((other) => other === key)),
  'members',
  'separate',
]);

export interface PlanOptions extends Omit<ConvolveOptions, (typeof LEFT_OUT)[number]> {
  /** How many inputs are folded at once. Default 1. */
  readonly members?: number;
  /** Takes densities for each convolution, and not one set for all. */
  readonly separate?: boolean;
}

/** Where a plan needs the densities of one hadron. They are given as x f, in the order [node][parton]. */
export interface PlanNodes {
  readonly x: Float64Array;
  readonly q2: Float64Array;
  readonly pids: readonly number[];
}

/** A grid made ready for densities in the caller's own arrays. On one thread, `set` and `run` allocate nothing. */
export class ArrayPlan {
  readonly members: number;
  /** The index in the grid of each bin of the result. */
  readonly bins: readonly number[];
  /** One entry or, with `separate`, one for each convolution. */
  readonly nodes: readonly PlanNodes[];
  /** The μR² at which it needs αs. */
  readonly couplingScales: Float64Array;
  readonly backend: Backend;
  private readonly plan: Plan;
  private readonly point: ScalePoint;
  private readonly threads: number | undefined;
  private readonly divisors: Float64Array;
  private readonly lanes: Lanes;
  private readonly couplings: Couplings;
  private readonly finisher: Finisher;
  /** For each hadron, the address in a lane of each of its densities. */
  private readonly addresses: readonly Int32Array[];
  /** For each lane, its couplings and where its members' results go. */
  private readonly teams: readonly { readonly table: Float64Array; readonly offsets: readonly number[] }[];
  private readonly isSet: Uint8Array;

  constructor(given: Grid, options: PlanOptions = {}) {
    refuseUnknownKeys(options, KEYS, 'createPlan');
    const grid = checkedGrid(given);
    const { members = 1, separate, onWarning = emitWarning } = options;
    if (!Number.isInteger(members) || members < 1)
      throw invalidArgument(`members must be a whole number from 1 up, not ${quote(members)}.`);
    const blank = (): Pdf => ({ xfxQ2: () => 0, alphasQ2: () => 0 });
    const beams = assignBeams(grid.convolutions, separate ? grid.convolutions.map(blank) : blank());
    checkFolding(grid, beams, options);
    const prepared = new Prepared(grid, beams, chooseScales(grid, options), options);
    const warnings = new Set<Warning>();
    const point = centreOf(options);
    const request = prepared.requestFor(prepared.serve([point], warnings).assignments[0].route, widthFor(members));
    if (request.splittingGrid !== undefined) {
      const message =
        'The grid lacks the logarithms of this variation, and a plan for arrays cannot rebuild them. Store them first, with storeLogarithms.';
      throw new UnsupportedError('SCALE_VARIATION', message);
    }
    const plan = buildPlan(request);
    const { width } = plan;
    [this.plan, this.point, this.members, this.threads] = [plan, point, members, options.threads];
    ({ bins: this.bins, divisors: this.divisors } = prepared.selection);
    this.backend = plan.workspace.backend;
    const cells = plan.flavours.map((_, source) =>
      plan.frames
        .filter((frame) => frame.source === source)
        .flatMap((frame) => Array.from({ length: frame.length }, (_, node) => ({ frame, node }))),
    );
    this.nodes = cells.map((list, source) => ({
      x: Float64Array.from(list, ({ frame, node }) => plan.axes[frame.axis][frame.first + node]),
      q2: Float64Array.from(list, ({ frame }) => frameScale(frame, point)),
      pids: [...plan.flavours[source]],
    }));
    this.addresses = cells.map((list, source) =>
      Int32Array.from(
        list.flatMap(({ frame, node }) =>
          plan.flavours[source].map((_, f) => frame.address + width * (f * frame.length + node)),
        ),
      ),
    );
    this.couplingScales = Float64Array.from(plan.couplingScales, (mu2) => point.xiR * point.xiR * mu2);
    this.couplings = new Couplings(plan);
    this.finisher = new Finisher(plan, this.couplings.powers);
    this.teams = Array.from({ length: Math.ceil(members / width) }, (_, lane) => ({
      table: this.couplings.createTable(),
      offsets: Array.from(
        { length: Math.min(width, members - lane * width) },
        (_, k) => (lane * width + k) * this.bins.length,
      ),
    }));
    this.lanes = new Lanes(plan);
    this.lanes.reserve(this.teams.length);
    this.isSet = new Uint8Array(members);
    for (const warning of warnings) onWarning(warning);
  }

  /** Copies in one member's densities, or with `separate` a list of them, and its αs. They stay until it is set again. */
  set(member: number, densities: Float64Array | readonly Float64Array[], alphas: Float64Array): void {
    if (!isIndex(member, this.members))
      throw invalidArgument(`The plan has no member ${quote(member)}. Choose from 0 to ${this.members - 1}.`);
    const {
      addresses,
      plan: {
        width,
        workspace: { reals },
      },
    } = this;
    const count = Array.isArray(densities) ? densities.length : 1;
    if (count !== addresses.length)
      throw invalidArgument(`The plan needs ${counted(addresses.length, 'array')} of densities, not ${count}.`);
    const lane = Math.floor(member / width);
    const origin = this.lanes.addresses[lane] + (member % width);
    this.isSet[member] = 0;
    for (let source = 0; source < count; source++) {
      const values = checked(
        Array.isArray(densities) ? densities[source] : densities,
        addresses[source].length,
        'densities',
      );
      for (let k = 0, places = addresses[source]; k < places.length; k++) reals[origin + places[k]] = values[k];
    }
    checked(alphas, this.couplingScales.length, 'alphas');
    for (let scale = 0; scale < alphas.length; scale++)
      this.couplings.enter(this.teams[lane].table, scale, member % width, 1, alphas[scale]);
    this.isSet[member] = 1;
  }

  /** Writes the results as [member][bin], over the normalisation of each bin, and returns `out`. */
  run(out: Float64Array): Float64Array {
    const { teams, lanes, divisors, point } = this;
    if (!(out instanceof Float64Array) || out.length !== this.members * divisors.length)
      throw invalidArgument(`The results need a Float64Array of ${this.members * divisors.length} values.`);
    if (this.isSet.includes(0))
      throw invalidArgument(`Member ${this.isSet.indexOf(0)} of the plan is not set. Give its densities with set().`);
    lanes.fold(teams.length, vanishingAt(point), this.threads);
    out.fill(0);
    for (let lane = 0; lane < teams.length; lane++) {
      const failed = this.finisher.finish(lanes.addresses[lane], teams[lane].table, point, out, teams[lane].offsets, 0);
      if (failed < 0) continue;
      lanes.clear();
      this.isSet.fill(0);
      throw overflow(`member ${lane * this.plan.width + failed}`);
    }
    for (let start = 0; start < out.length; start += divisors.length)
      for (let bin = 0; bin < divisors.length; bin++) out[start + bin] /= divisors[bin];
    return out;
  }
}

function checked(values: Float64Array, length: number, name: string): Float64Array {
  if (!(values instanceof Float64Array) || values.length !== length)
    throw invalidArgument(`${name} must be a Float64Array of ${counted(length, 'value')}.`);
  for (let k = 0; k < length; k++)
    if (!Number.isFinite(values[k]))
      throw new InputError('NOT_FINITE', `${name}[${k}] is ${values[k]}. It must be a finite number.`);
  return values;
}

/** A plan for a loop that works out its densities by itself, as a fit does. */
export function createPlan(grid: Grid, options?: PlanOptions): ArrayPlan {
  return new ArrayPlan(grid, options);
}
