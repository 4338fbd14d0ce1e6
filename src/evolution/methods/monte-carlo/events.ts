import type { Chain } from './branchings.js';

/** Events as columns. The emissions of event k run from offsets[k] up to offsets[k + 1], by rising time. */
export interface EventBatch {
  readonly weight: Float64Array;
  readonly x: Float64Array;
  readonly x0: Float64Array;
  /** PDG ids at the final scale and at mu0. */
  readonly parton: Int32Array;
  readonly initialParton: Int32Array;
  readonly transitions: Int32Array;
  readonly offsets: Int32Array;
  /** Of each emission: ln(μ/GeV), the share of its momentum that the parton keeps, and its PDG id afterwards. */
  readonly t: Float64Array;
  readonly z: Float64Array;
  readonly flavour: Int32Array;
}

const EVENTS = 8192;
const EMISSIONS = 32 * EVENTS;

/** Gathers chains into batches. */
export class BatchBuilder {
  private readonly kept: EventBatch = {
    weight: new Float64Array(EVENTS),
    x: new Float64Array(EVENTS),
    x0: new Float64Array(EVENTS),
    parton: new Int32Array(EVENTS),
    initialParton: new Int32Array(EVENTS),
    transitions: new Int32Array(EVENTS),
    offsets: new Int32Array(EVENTS + 1),
    t: new Float64Array(EMISSIONS),
    z: new Float64Array(EMISSIONS),
    flavour: new Int32Array(EMISSIONS),
  };
  private count = 0;

  constructor(private readonly clock: (tau: number) => number) {}

  hasRoomFor(chain: Chain): boolean {
    return this.count < EVENTS && this.kept.offsets[this.count] + chain.count <= EMISSIONS;
  }

  add(chain: Chain, weight: number): void {
    const { kept, clock } = this;
    const event = this.count++;
    const first = kept.offsets[event];
    kept.weight[event] = weight;
    kept.x[event] = chain.x;
    kept.x0[event] = chain.x0;
    kept.parton[event] = chain.count > 0 ? chain.pid[chain.count - 1] : chain.initial;
    kept.initialParton[event] = chain.initial;
    kept.transitions[event] = chain.transitions;
    kept.offsets[event + 1] = first + chain.count;
    for (let k = 0; k < chain.count; k++) {
      kept.t[first + k] = clock(chain.tau[k]);
      kept.z[first + k] = chain.z[k];
      kept.flavour[first + k] = chain.pid[k];
    }
  }

  /** The events so far. It is empty afterwards. */
  take(): EventBatch {
    const { kept, count } = this;
    const lengthOf = (name: string): number =>
      ['t', 'z', 'flavour'].includes(name) ? kept.offsets[count] : name === 'offsets' ? count + 1 : count;
    this.count = 0;
    const columns = Object.entries(kept).map(([name, column]) => [name, column.slice(0, lengthOf(name))]);
    return Object.fromEntries(columns) as EventBatch;
  }
}
