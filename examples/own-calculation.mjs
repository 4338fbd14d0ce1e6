// A process of one's own for the command line: a narrow Z' from u ubar at LO, whose observables a card chooses.
//   gridfold fill grids/own/z-prime.yaml -o z-prime.parquet
//   node examples/own-calculation.mjs
import { fileURLToPath } from 'node:url';

const GEV2_TO_PB = 389379372.1;

/** @returns {import('gridfold/fill').Calculation} */
export default function zPrime({ energy = 13000, mass = 1000, coupling = 0.1 }) {
  const most = Math.log(energy / mass);
  const strength = (GEV2_TO_PB * Math.PI * coupling ** 2) / (3 * energy ** 2);
  return {
    name: 'z-prime',
    variables: { M: 'GeV', y: '' },
    scale: 'M',
    dimensions: 1,
    grid: {
      orders: [{}],
      channels: [[{ pids: [2, -2], factor: 1 }], [{ pids: [-2, 2], factor: 1 }]],
      convolutions: [2212, 2212],
    },
    generate([u], terms) {
      const y = most * (2 * u - 1);
      if (!terms.at([mass, y])) return;
      // 2 * most is dy/du.
      terms.addChannels(0, 2 * most * strength, [1, 1], Math.exp(y - most), Math.exp(-y - most));
    },
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [{ convolve, fillProcess, toyPdf }, { withObservables }] = await Promise.all([
    import('gridfold'),
    import('gridfold/fill'),
  ]);
  const grid = fillProcess(withObservables(zPrime({}), { observables: { total: {} } }), { precision: 0.002 });
  console.log('Cross section in pb, with the toy PDF:', convolve(grid, toyPdf)[0]);
}
