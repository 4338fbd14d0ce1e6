import type { DecouplingTable } from '../../schemas/bbn-rates.js';
import { ELECTRON_MASS } from '../thermo/constants.js';
import { ATOMIC_MASS, DARK_MATTER_PER_BARYON, photonNumber } from './constants.js';
import { Background } from './cosmology/background.js';
import { buildComponents } from './cosmology/build.js';
import { columnOf, fittedHeating } from './cosmology/decoupling.js';
import type { Cosmology } from './cosmology/universe.js';
import { memoised } from './memo.js';
import { hasWimp, type Resolved } from './settings.js';

/** The error of a step in ln T, over the tolerance of the abundances, which react to it 10 to 100 times as strongly. */
const STEP_SHARE = 1e-4;
/** Matter is at most 1e-4 of the density while nuclei form, so it need not be known better than this. */
const MATTER_TOLERANCE = 0.03;

const tabulatedHeating = memoised((table: DecouplingTable) => {
  const [heating, coldest] = [
    columnOf(table, table.heating),
    ELECTRON_MASS / table.massOverT[table.massOverT.length - 1],
  ];
  return (T: number): number => (T < coldest ? 0 : heating(T));
});

/** The energy of a degenerate species over that of one without a chemical potential. Exact for every ξ. */
const degeneracyFactor = (xi: number): number => 1 + (30 / 7) * (xi / Math.PI) ** 2 + (15 / 7) * (xi / Math.PI) ** 4;

function heatingOf({ decoupling, primat }: Resolved): Cosmology['heating'] {
  if (decoupling === 'instantaneous') return undefined;
  return decoupling === 'incomplete' && primat?.decoupling ? tabulatedHeating(primat.decoupling) : fittedHeating;
}

/** The thermal history of the settings, and the baryon-to-photon ratio at its start. */
export function expand(settings: Resolved): { background: Background; startEta: number } {
  const { eta, etaAt, neutrinos, deltaNeff, xiE, xiMu, xiTau, startTemperature, endTemperature } = settings;
  const darkMatter = settings.preset === 'alterbbn' && hasWimp(settings.components) ? 0 : DARK_MATTER_PER_BARYON;
  const cosmology = {
    components: buildComponents(settings.components),
    neutrinos,
    degenerateNeutrinos: (neutrinos / 3) * (degeneracyFactor(xiE) + degeneracyFactor(xiMu) + degeneracyFactor(xiTau)),
    deltaNeff,
    qedPlasma: settings.corrections.qedPlasma,
    heating: heatingOf(settings),
    heatForFree: settings.decoupling === 'alterbbn',
  };
  const tolerance = Math.max(1e-12, STEP_SHARE * settings.tolerance);
  const solve = (guess: number): ReturnType<typeof expand> => {
    const matter = guess * photonNumber(startTemperature) * ATOMIC_MASS * (1 + darkMatter);
    const background = new Background({ ...cosmology, matter }, startTemperature, endTemperature, tolerance);
    return { background, startEta: eta * (etaAt === 'end' ? background.photonGrowth : background.expectedEntropy) };
  };
  const guess = (11 / 4) * eta;
  const first = solve(guess);
  return Math.abs(first.startEta / guess - 1) < MATTER_TOLERANCE ? first : solve(first.startEta);
}
