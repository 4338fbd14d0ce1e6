import type { SpectrumTable } from '../../../../schemas/signal-data.js';
import { InputError } from '../../../errors.js';
import { emitWarning, type WarningHandler } from '../../../warnings.js';
import { brief, refuseUnknownKeys } from '../../../wording.js';
import { requirePoint } from '../../abundance/relic.js';
import { widthsAt } from '../../amplitudes/widths.js';
import type { ModelPoint } from '../../model/point.js';
import { type MixtureOptions, speciesOf } from '../components.js';
import { ANNIHILATION_KEYS, type AnnihilationOptions, type OpenChannel, openChannels } from './at-rest.js';
import { added, Cascade, LEAST_SHARE, type Yield } from './cascade.js';
import type { Spectrum } from './spectrum.js';

export interface SpectrumOptions extends AnnihilationOptions {
  /** Whether a W or Z from an annihilation takes the table of its own polarisation, where there is one. Default true. */
  readonly polarised?: boolean;
}

/** Shares of the energy: a loss above the first gets a warning, and one above the second is an error. */
const [NOTED_LOSS, MOST_LOSS] = [1e-3, 2e-2];

function checkedYield(
  { spectrum, lost }: Yield,
  energy: number,
  table: SpectrumTable,
  warn: WarningHandler = emitWarning,
): Spectrum {
  const causes = [...lost].sort((a, b) => b[1] - a[1]);
  const share = causes.reduce((sum, [, part]) => sum + part, 0) / energy;
  if (!(share > NOTED_LOSS)) return spectrum;
  const { name, masses } = table;
  const message = `${name}, for ${masses[0]} to ${masses[masses.length - 1]} GeV, has no spectrum for ${brief(100 * share, 2)} % of the energy, mostly for ${causes[0][0]}.`;
  if (share > MOST_LOSS) throw new InputError('OUT_OF_RANGE', message);
  warn({ code: 'APPROXIMATE', message: `${message} That is left out.` });
  return spectrum;
}

export function spectrumOfChannels(
  point: ModelPoint,
  table: SpectrumTable,
  open: readonly OpenChannel[],
  options: SpectrumOptions,
): Spectrum {
  const cascade = new Cascade(point, table, options.offShell);
  const total = open.reduce((sum, { chance, sigmaV }) => sum + chance * sigmaV, 0);
  const shareOf = ({ chance, sigmaV }: OpenChannel): number => (chance * sigmaV) / total;
  const kept = open.filter((channel) => shareOf(channel) > LEAST_SHARE);
  const all = added(
    kept.map((channel) => [
      shareOf(channel),
      cascade.pair(
        channel.process.outgoing,
        channel.energy,
        channel.virtual,
        options.polarised === false ? [] : channel.longitudinal(),
      ),
    ]),
  );
  return checkedYield(
    all,
    kept.reduce((sum, channel) => sum + shareOf(channel) * channel.energy, 0),
    table,
    options.onWarning,
  );
}

/** dN/dE of the table's product, for each annihilation of the model's dark matter. */
export function modelSpectrum(point: ModelPoint, table: SpectrumTable, options: SpectrumOptions = {}): Spectrum {
  requirePoint(point, 'modelSpectrum');
  refuseUnknownKeys(options, new Set([...ANNIHILATION_KEYS, 'polarised']), 'modelSpectrum');
  return spectrumOfChannels(point, table, openChannels(point, speciesOf(point, options), options), options);
}

/** dN/dE of the table's product, for each decay of a particle of the model at rest. */
export function modelDecaySpectrum(
  point: ModelPoint,
  particle: string | number,
  table: SpectrumTable,
  options: Pick<MixtureOptions, 'offShell' | 'onWarning'> = {},
): Spectrum {
  requirePoint(point, 'modelDecaySpectrum');
  refuseUnknownKeys(options, new Set(['offShell', 'onWarning']), 'modelDecaySpectrum');
  const field = point.model.particle(particle);
  if (widthsAt(point, options.offShell).partials(field).length === 0)
    throw new InputError('OUT_OF_RANGE', `${field.name} is stable at this point, so it has no decay spectrum.`);
  const mass = point.mass(field);
  return checkedYield(new Cascade(point, table, options.offShell).decay(field, mass), mass, table, options.onWarning);
}
