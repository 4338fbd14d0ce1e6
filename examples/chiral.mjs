// Fits L4 and L5 to decay constants in a box. The loops are done once for each ensemble; a step of the fit is arithmetic.
import { BE14, chiralExpansion, consistentInputs, LEC_NAMES, readVolumeTable, volumeExpansion } from 'gridfold/chiral';

const table = await readVolumeTable();
const ensembles = [
  { mpi: 0.14, mk: 0.495, L: 28 },
  { mpi: 0.25, mk: 0.52, L: 16 },
  { mpi: 0.32, mk: 0.54, L: 12 },
].map(({ L, ...masses }) => {
  const inputs = consistentInputs({}, BE14, masses);
  return { fpi: inputs.fpi, infinite: chiralExpansion(inputs), box: volumeExpansion(inputs, L, { table }) };
});

/**
 * F_K/F_0 - 1 with its finite-volume shift, and its slopes in L4 and L5.
 * @param {(typeof ensembles)[number]} ensemble
 * @param {typeof BE14} lecs
 */
function predict({ fpi, infinite, box }, lecs) {
  const [own, shifted] = [infinite.gradient(lecs).fk, box.gradient(lecs).fk];
  const slopes = ['L4', 'L5'].map((name) => LEC_NAMES.indexOf(name)).map((k) => own[k] + shifted[k] / fpi);
  return { value: infinite.fold(lecs).fk.total + box.fold(lecs).fk.total / fpi, slopes };
}

// Pseudo-data from the built-in set, and Gauss-Newton steps from another start.
const data = ensembles.map((ensemble) => predict(ensemble, BE14).value);
let lecs = BE14.with({ L4: 2e-4, L5: 1.3e-3 });
for (let step = 0; step < 5; step++) {
  const rows = ensembles.map((ensemble, k) => ({ ...predict(ensemble, lecs), datum: data[k] }));
  /** @param {(slopes: number[], rest: number) => number} term */
  const sum = (term) => rows.reduce((total, row) => total + term(row.slopes, row.datum - row.value), 0);
  const [a, b, c] = [sum(([x]) => x * x), sum(([x, y]) => x * y), sum(([, y]) => y * y)];
  const [u, v] = [sum(([x], rest) => x * rest), sum(([, y], rest) => y * rest)];
  const determinant = a * c - b * b;
  lecs = lecs.with({
    L4: lecs.get('L4') + (c * u - b * v) / determinant,
    L5: lecs.get('L5') + (a * v - b * u) / determinant,
  });
  console.log(`step ${step + 1}: L4 = ${lecs.get('L4').toExponential(5)}, L5 = ${lecs.get('L5').toExponential(5)}`);
}
console.log(`BE14:   L4 = ${BE14.get('L4').toExponential(5)}, L5 = ${BE14.get('L5').toExponential(5)}`);
