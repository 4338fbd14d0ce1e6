import type { SignalOptions } from '../../convolve/relic/signals/setting.js';
import { LIMIT_KINDS, PRODUCTS, type SignalData } from '../../schemas/signal-data.js';
import { invalidArgument } from '../../src/errors.js';
import { readCurve, readDeposition } from '../../src/formats/signals/columns.js';
import { readSignalData } from '../../src/formats/signals/folder.js';
import { readLimitCurve } from '../../src/formats/signals/limits.js';
import { readBody, readShellModel } from '../../src/formats/signals/nuclei.js';
import { readSpectra } from '../../src/formats/signals/spectra.js';
import { typedNumber } from '../../src/formats/text/typed-number.js';
import { withoutUndefined } from '../../src/options.js';
import type { VelocitySettings } from '../../src/relic/signals/direct/velocities.js';
import { regionInDegrees } from '../../src/relic/signals/indirect/sky.js';
import type { Terminal } from '../output/terminal.js';
import { refuseFlags } from './flags.js';
import type { SignalFlags } from './signal-flags.js';

function velocitiesOf(flags: SignalFlags): VelocitySettings {
  const { velocities = 'maxwell', speeds } = flags;
  const distribution = velocities.toLowerCase().replace('shmpp', 'shm++');
  if (distribution === 'maxwell' || distribution === 'shm++') return { distribution, ...speeds };
  refuseFlags(flags, ['speeds'], 'does not go with a file of velocities');
  return { distribution: readCurve(velocities) };
}

/** `name=path` with one of these names, or a path alone. */
function labelled<Name extends string>(text: string, names: readonly Name[]): [Name | undefined, string] {
  const name = names.find((each) => text.toLowerCase().startsWith(`${each.toLowerCase()}=`));
  return [name, name === undefined ? text : text.slice(name.length + 1)];
}

/** A table that is named by itself stands before one of the folder. */
function dataOf(
  { data, spectrum = [], limit = [], shellModel = [], body = [], fEff }: SignalFlags,
  terminal: Terminal,
): SignalData {
  const found = data === undefined ? {} : readSignalData(data, { onWarning: terminal.warn });
  const merged = <T>(own: T[], others: readonly T[] = [], key: (item: T) => unknown): T[] => {
    const twice = own.find((item, k) => own.findIndex((other) => key(other) === key(item)) < k);
    if (twice !== undefined) throw invalidArgument(`Two tables are given for ${key(twice)}.`);
    return [...own, ...others.filter((other) => !own.some((item) => key(item) === key(other)))];
  };
  const spectra = spectrum.map((text) => labelled(text, PRODUCTS)).map(([product, path]) => readSpectra(path, product));
  const limits = limit.map((text) => labelled(text, LIMIT_KINDS)).map(([kind, path]) => readLimitCurve(path, { kind }));
  const bodies = merged(body.map(readBody), [], ({ name }) => `the ${name}`);
  return {
    spectra: merged(spectra, found.spectra, ({ product }) => product),
    limits: merged(limits, found.limits, ({ name, kind }) => `${kind} ${name}`),
    shellModels: merged(
      shellModel.map((path) => readShellModel(path)),
      found.shellModels,
      ({ Z, A }) => `Z = ${Z}, A = ${A}`,
    ),
    sun: bodies.find(({ name }) => name === 'Sun') ?? found.sun,
    earth: bodies.find(({ name }) => name === 'Earth') ?? found.earth,
    deposition: fEff === undefined ? found.deposition : (typedNumber(fEff) ?? readDeposition(fEff)),
  };
}

async function colliderOf(flags: SignalFlags, terminal: Terminal): Promise<SignalOptions['collider']> {
  const { collider: energy, pdf = 'gridfold-hera' } = flags;
  if (energy === undefined) {
    refuseFlags(flags, ['pdf'], 'needs --collider');
    return undefined;
  }
  const { loadPdfSet } = await import('../../src/sets/pdf-sets.js');
  return { energy, pdf: (await loadPdfSet(pdf, { onWarning: terminal.warn })).member() };
}

export async function signalOptionsOf(flags: SignalFlags, terminal: Terminal): Promise<SignalOptions> {
  const { fraction, rescale, profile, halo, target, fermi, sigmaTerms, qcd, experiment } = flags;
  const { angle, cone = 10, sky, propagation, velocity } = flags;
  const terms = sigmaTerms && { pionNucleon: sigmaTerms[0] / 1e3, strange: sigmaTerms[1] / 1e3 };
  if (terms && !(terms.pionNucleon > 1e-3))
    throw invalidArgument(`--sigma-terms are in MeV, as 34,42, and not ${sigmaTerms}.`);
  return withoutUndefined({
    data: dataOf(flags, terminal),
    fractions: fraction,
    rescale,
    halo: { profile, ...halo },
    velocities: velocitiesOf(flags),
    target,
    fermi,
    nucleon: terms || !qcd ? { sigmaTerms: terms, qcd } : undefined,
    experiments: experiment?.map((await import('../../fill/relic/signals/cards.js')).readExperiment),
    region: regionInDegrees(sky ? { longitude: sky.slice(0, 2), latitude: sky.slice(2) } : { angle, cone }),
    propagation,
    velocity,
    collider: await colliderOf(flags, terminal),
  });
}
