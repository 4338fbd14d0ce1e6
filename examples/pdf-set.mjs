// The gluon and the coupling of a set: node examples/pdf-set.mjs [set]
import { loadPdfSet } from 'gridfold';

const set = await loadPdfSet(process.argv[2] ?? 'gridfold-hera');
const q2 = 100 ** 2;
console.log(`${set.name}: alpha_s(100 GeV) = ${set.member().alphasQ2(q2)}`);
console.table(
  [1e-3, 1e-2, 0.1, 0.5].map((x) => {
    const gluons = set.members().map((member) => member.xfxQ2(21, x, q2));
    return { x, 'x g': gluons[0], error: set.size > 1 ? set.uncertainty(gluons).symmetric : 'none' };
  }),
);
