import { GLUON } from '../../../grid/partons.js';
import { polynomial } from '../../../numerics/polynomial.js';
import type { Random } from '../../../numerics/random.js';
import { lastAtOrBelow } from '../../../numerics/search.js';
import { type Branchings, type Chain, type Generator, GLUON_KIND, QUARK_KIND, quarkAt } from './branchings.js';

export interface ForwardTask {
  readonly edges: Float64Array;
  readonly span: number;
  /** x f at `chain.x0`, over the probability of the parton that it chooses as `chain.initial`. */
  start(chain: Chain): number;
  /** What a chain counts that ends as this parton at this x. */
  end(pid: number, x: number): number;
}

/**
 * The Markov process of eqs. 7-9. It evolves x D, whose kernels conserve momentum, so that each step is a probability.
 * Emissions are proposed at a larger rate, and vetoed.
 */
export class ForwardGenerator implements Generator {
  private readonly softRates: readonly number[];
  private readonly changeRates: readonly number[];

  constructor(
    private readonly branchings: Branchings,
    private readonly task: ForwardTask,
    private readonly random: Random,
  ) {
    this.softRates = branchings.soft.map((b) => -b * Math.log(branchings.epsilon));
    this.changeRates = branchings.changes.map((change) => Math.max(polynomial(change, 0), polynomial(change, 1)));
  }

  draw(chain: Chain): void {
    const { branchings, random, task, softRates, changeRates } = this;
    const { edges, span } = task;
    const { nf } = branchings.theory.start;
    const u = random.uniform();
    let x = edges[0] + (1 - edges[0]) * u * u;
    chain.x0 = x;
    chain.weight = chain.count = chain.transitions = 0;
    const weight = 2 * u * (1 - edges[0]) * task.start(chain);
    let pid = chain.initial;
    for (let tau = 0; ; ) {
      const kind = pid === GLUON ? GLUON_KIND : QUARK_KIND;
      const [soft, change] = [softRates[kind], changeRates[kind]];
      tau -= Math.log(random.uniform()) / (soft + change);
      if (tau >= span) break;
      const place = (soft + change) * random.uniform();
      let z: number;
      if (place < soft) {
        z = -Math.expm1(-place / branchings.soft[kind]);
        if (random.uniform() > polynomial(branchings.shapes[kind], z) * (kind === GLUON_KIND ? 1 : z)) continue;
      } else {
        z = (place - soft) / change;
        if (change * random.uniform() > polynomial(branchings.changes[kind], z)) continue;
        if (++chain.transitions > branchings.transitions) return;
        pid = kind === GLUON_KIND ? quarkAt(Math.floor(2 * nf * random.uniform()), nf) : GLUON;
      }
      x *= z;
      if (x < edges[0]) return;
      chain.z[chain.count] = z;
      chain.tau[chain.count] = tau;
      chain.pid[chain.count++] = pid;
    }
    if (x >= edges[edges.length - 1]) return;
    chain.x = x;
    chain.bin = lastAtOrBelow(edges, x, 0, edges.length - 2);
    chain.weight = weight * task.end(pid, x);
  }

  /** A forward chain is whole as it is drawn. */
  unfold(): void {}
}
