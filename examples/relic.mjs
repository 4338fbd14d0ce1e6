// The relic abundance of a model, in several histories of the universe: node examples/relic.mjs
import { crossSection, decays, freezeIn, loadModel, relic, solveForAbundance } from 'gridfold/relic';

const point = loadModel('singlet').point({ set: { Mdm: 70, laSH: 0.05 } });
console.log('Higgs width [GeV]', decays(point, 'h').width);
console.log('S S -> b b at 150 GeV [pb]', crossSection(point, '~S,~S->b,B', 150));

const { omegaH2, xF, channels } = relic(point);
console.log({ omegaH2, xF }, channels.slice(0, 3));
console.log('the coupling for 0.12', solveForAbundance(point, { name: 'laSH' }).value);
console.log('after a late reheating', relic(point, { inflaton: { hubble: 1e-2, width: 1e-17 } }).omegaH2);
console.log('with a faster expansion', relic(point, { hubble: (T, H) => H * Math.hypot(1, T / 0.1) }).omegaH2);

const feeble = point.with({ set: { Mdm: 1, laSH: 6e-12 } });
console.log('by freeze-in', freezeIn(feeble, { reheatingTemperature: 1e4, decayOf: 'h' }).omegaH2);
