import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

export const X_KNOTS = [1e-5, 1e-4, 1e-3, 0.01, 0.05, 0.2, 0.5, 1];
export const Q_KNOTS = [
  [1.5, 2, 3, 4.5],
  [4.5, 10, 30, 100, 1000],
];
export const PIDS = [-2, -1, 21, 1, 2];

/** Bilinear in ln x and ln Q², so every logarithmic rule gives it exactly. It jumps at the threshold. */
export function bilinear(member: number, pid: number, x: number, q2: number, upper = q2 >= 4.5 ** 2) {
  return (
    (1 + 0.01 * [0, 1, -2, 3, -1][member]) *
    (30 + pid) *
    (1 - 0.25 * Math.log(x)) *
    (1 + 0.125 * Math.log(q2)) *
    (upper ? 1.5 : 1) *
    0.01
  );
}

export const INFO = `SetDesc: "A set for tests: café"
Format: lhagrid1
DataVersion: 1
NumMembers: 5
Particle: 2212
Flavors: [-2, -1, 1, 2, 21]
ErrorType: hessian
ErrorConfLevel: 90
AlphaS_Type: ipol
AlphaS_Qs: [1.5, 3.0, 4.5, 4.5, 20, 100, 1000]
AlphaS_Vals: [0.35, 0.25, 0.22, 0.221, 0.15, 0.117, 0.088]
`;

export function memberText(member: number, { subgrids = Q_KNOTS, pids = PIDS, xf = bilinear } = {}) {
  const parts = subgrids.map((qs, k) => {
    const rows = X_KNOTS.flatMap((x) =>
      qs.map((q) => pids.map((pid) => xf(member, pid, x, q * q, k > 0).toExponential(14)).join(' ')),
    );
    return [X_KNOTS.join(' '), qs.join(' '), pids.join(' '), ...rows, '---\n'].join('\n');
  });
  return `PdfType: ${member === 0 ? 'central' : 'error'}\nFormat: lhagrid1\n---\n${parts.join('')}`;
}

/** Writes a small set of our own, named after its folder. */
export function writeSet(
  folder: string,
  { info = INFO as string | Buffer, member = memberText as (k: number) => string | Buffer, count = 5 } = {},
) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${basename(folder)}.info`), info);
  for (let k = 0; k < count; k++) writeFileSync(join(folder, `${basename(folder)}_000${k}.dat`), member(k));
  return folder;
}
