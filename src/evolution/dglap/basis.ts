/**
 * The evolution basis. With nf flavours its first 2 nf + 1 members, the lanes, are in use. Of the quarks d, u, s, c, b
 * and t, Tk is the sum of q + q̄ over the first k - 1, minus k - 1 times the next; Vk is the same for q - q̄.
 */
export const SINGLET = 0;
export const GLUON_LANE = 1;
export const VALENCE = 2;
export const MOST_LANES = 13;

export const laneCount = (nf: number): number => 2 * nf + 1;
/** The lane of Tk. That of Vk is the next. */
export const plusLane = (k: number): number => 2 * k - 1;

/** The active partons from the lanes that stand `stride` apart from `lanes[at]` on. The PDG id counts from `out[gluon]`. */
export function toPartons(
  lanes: Float64Array,
  at: number,
  stride: number,
  nf: number,
  out: Float64Array,
  gluon: number,
): void {
  let plus = lanes[at + SINGLET * stride];
  let minus = lanes[at + VALENCE * stride];
  for (let k = nf; k >= 1; k--) {
    const sum = k > 1 ? (plus - lanes[at + plusLane(k) * stride]) / k : plus;
    const difference = k > 1 ? (minus - lanes[at + (plusLane(k) + 1) * stride]) / k : minus;
    out[gluon + k] = 0.5 * (sum + difference);
    out[gluon - k] = 0.5 * (sum - difference);
    plus -= sum;
    minus -= difference;
  }
  out[gluon] = lanes[at + GLUON_LANE * stride];
}

/** The lanes from the 13 partons t̄ to t, written `stride` apart from `out[at]` on. */
export function toLanes(partons: Float64Array, nf: number, out: Float64Array, at: number, stride: number): void {
  let [plus, minus] = [0, 0];
  for (let k = 1; k <= nf; k++) {
    const sum = partons[6 + k] + partons[6 - k];
    const difference = partons[6 + k] - partons[6 - k];
    if (k > 1) {
      out[at + plusLane(k) * stride] = plus - (k - 1) * sum;
      out[at + (plusLane(k) + 1) * stride] = minus - (k - 1) * difference;
    }
    plus += sum;
    minus += difference;
  }
  out[at + SINGLET * stride] = plus;
  out[at + GLUON_LANE * stride] = partons[6];
  out[at + VALENCE * stride] = minus;
}

/** The place of a PDG id among the 13 partons, or -1. */
export function partonIndex(pid: number): number {
  return pid === 21 ? 6 : pid >= -6 && pid <= 6 && Number.isInteger(pid) ? pid + 6 : -1;
}

/** The two changes of basis as matrices: [parton][lane] and [lane][parton]. */
export function basisMatrices(nf: number): { partons: Float64Array; lanes: Float64Array } {
  const count = laneCount(nf);
  const [partons, lanes, values] = [13 * count, 13 * count, 13].map((length) => new Float64Array(length));
  const unit = (k: number): Float64Array => Float64Array.from({ length: 13 }, (_, j) => Number(j === k));
  for (let k = 0; k < 13; k++) toLanes(unit(k), nf, lanes, k, 13);
  for (let lane = 0; lane < count; lane++) {
    toPartons(unit(lane), 0, 1, nf, values, 6);
    for (let k = 0; k < 13; k++) partons[k * count + lane] = values[k];
  }
  return { partons, lanes };
}
