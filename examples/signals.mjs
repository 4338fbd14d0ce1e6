// The signals of dark matter that need none of other people's tables: node examples/signals.mjs
import { convolve, loadPdfSet } from 'gridfold';
import * as dark from 'gridfold/relic';

const point = dark.loadPoint('zprime', { set: { Mdm: 300 } });
const scatterers = dark.scatterersOf(point);
console.log('with nucleons [pb]', dark.nucleonCrossSections(scatterers[0]));
console.log('recoils in xenon [1/(kg day)]', dark.recoilSpectrum(scatterers, 'Xe').rate(5, 40));
const experiment = { target: 'Xe', exposure: 3.6e5, energies: [5, 40], efficiency: 0.45, observed: 2, background: 1.2 };
console.log('against an experiment', dark.exclusionBy(experiment, scatterers));

const { mass, sigmaV, channels } = dark.annihilationAtRest(point);
console.log('sigma v [cm^3/s]', sigmaV, channels[0]);
const source = { mass, sigmaV: sigmaV * channels[0].share, spectrum: dark.lineAt(mass, 1) };
console.log('positrons of a line, at 100 GeV [1/(GeV cm^2 s sr)]', dark.positronFlux(source, [100])[0]);

// A table is filled once, and folded with any halo.
const recoils = dark.fillRecoilTable({ target: 'Xe', masses: [mass], edges: [5, 10, 20, 40] });
const velocities = dark.velocitiesOf({ distribution: 'shm++' });
console.log('recoils by bin, in SHM++', dark.recoilOfTable(recoils, scatterers, { velocities }));
const sky = dark.fillLineOfSightTable({ regions: [dark.regionInDegrees({ cone: 10 })] });
for (const profile of ['nfw', 'einasto', 'burkert'])
  console.log('J [GeV^2 sr/cm^5]', profile, dark.jFactorsOfTable(sky, dark.haloOf({ profile }))[0]);

const grid = dark.fillColliderGrid(point, { final: 'Zp', energy: 13600 });
console.log("pp -> Z' [pb]", convolve(grid, (await loadPdfSet('gridfold-hera')).member())[0]);
