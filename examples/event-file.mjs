// Les Houches events as a grid, folded at three scales: node examples/event-file.mjs
import { fileURLToPath } from 'node:url';
import { convolve, toyPdf } from 'gridfold';
import { fillEvents } from 'gridfold/fill';

const { grid } = await fillEvents({
  files: fileURLToPath(new URL('../grids/events/dijets.lhe', import.meta.url)),
  generatedWith: 'toy',
  alphasPower: 2,
  observables: { pt: { bins: { pT3: [20, 40, 100] } } },
});
for (const xiR of [0.5, 1, 2]) console.log(`xiR = ${xiR}:`, [...convolve(grid, toyPdf, { xiR })]);
