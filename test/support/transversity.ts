import { combineKernels } from '../../entries/evolution.js';
import { dilog, ZETA2 } from '../../src/numerics/polylogarithm.js';

const [CF, CA] = [4 / 3, 3];

/**
 * APFEL++ 4.8.0 has two faults in its NLO transversity kernels, which the reference files inherit: the nf term of
 * δ(1-x) is three times too large, and the term in S2(x) lacks a factor x. The kernel tests prove it by the tensor charge
 * and by independent moments. This puts both faults into our kernels.
 */
export function withPeerFaults(order: string, nf: number, published) {
  if (order !== 'NLO') return published;
  const s2 = (x: number) => -2 * dilog(-x) - 2 * Math.log(x) * Math.log1p(x) + Math.log(x) ** 2 / 2 - ZETA2;
  const fault = (sign: number) => {
    const regular = (x: number) => (-sign * 16 * CF * (CF - CA / 2) * s2(x) * (1 - x)) / (1 + x);
    return { regular, sample: ({ x }) => x.map(regular), plus: [], delta: (-8 / 3) * nf * CF * (1 / 4 + 2 * ZETA2) };
  };
  const faulty = (part: string, sign: number) =>
    combineKernels([
      [1, published[part]],
      [1, fault(sign)],
    ]);
  return { 'ns+': faulty('ns+', 1), 'ns-': faulty('ns-', -1) };
}

/** Whether a reference file comes from that program. */
export const hasPeerFaults = (source: string) =>
  source.startsWith('computed with APFEL++ 4.8.0') || source === 'APFEL++';
