import { dirname, resolve } from 'node:path';
import { type FitCard, fitCardSchema, TEXT_KEYS } from '../../schemas/fit-card.js';
import { InputError, SettingError } from '../../src/errors.js';
import { type Card, readCard } from '../../src/formats/card.js';
import { readGrid } from '../../src/formats/files.js';
import type { Measurement } from '../../src/formats/measurements/measurement.js';
import { readMeasurement, readSymmetricMatrix } from '../../src/formats/measurements/read.js';
import { compileCondition } from '../../src/numerics/expression/condition.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { quote } from '../../src/wording.js';
import { cutVariables, dataSetOf } from './data-set.js';
import { type DataEntry, matchOf } from './entries.js';

export interface DataCardOptions {
  /** The folder from which the card's paths of data and grids count. Default: that of the card. */
  readonly folder?: string;
  readonly onWarning?: WarningHandler;
}

function serves(cut: string, measurement: Measurement): boolean {
  try {
    compileCondition(cut, cutVariables(measurement));
    return true;
  } catch {
    return false;
  }
}

/** Runs `action`, and puts its complaint about a setting under a path. */
function under<R>(path: readonly (string | number)[], action: () => R): R {
  try {
    return action();
  } catch (error) {
    throw error instanceof SettingError ? error.under(path) : error;
  }
}

/** Labels such as `sys` mean something else in each table, but a source is shared by its name. */
function warnOfSharing(
  entries: readonly DataEntry[],
  given: FitCard['data'],
  measurements: readonly Measurement[],
  onWarning: WarningHandler,
): void {
  const owners = new Map<string, string>();
  for (const [k, { data }] of entries.entries()) {
    for (const { name } of measurements[k].format === 'hepdata' ? data.sources : []) {
      const isNamed = Object.values(given[k].errors ?? {}).some(
        (choice) => typeof choice === 'object' && choice.name === name,
      );
      if (!isNamed && owners.has(name)) {
        const message = `${owners.get(name)} and ${data.name} share the source ${quote(name)}, as its label is the same. Give it a name to confirm this, or two to part them.`;
        onWarning({ code: 'DOUBTFUL_DATA', message });
      }
      owners.set(name, data.name);
    }
  }
}

/** A card with its data and grids read. A cut of the whole card acts on the data that have its variables. */
export async function readDataCard(
  file: string,
  { folder = dirname(file), onWarning = emitWarning }: DataCardOptions = {},
): Promise<Card<FitCard> & { entries: DataEntry[] }> {
  const card = readCard(file, fitCardSchema, TEXT_KEYS);
  const { data, dis: common } = card.settings;
  const within = <R>(k: number, action: () => R): R => card.blame(() => under(['data', k], action));
  const measurements = data.map((entry, k) =>
    within(k, () => readMeasurement(resolve(folder, entry.file), entry.column)),
  );
  const cuts = [card.settings.cuts ?? []].flat();
  const idle = cuts.find((cut) => !measurements.some((measurement) => serves(cut, measurement)));
  if (idle !== undefined) card.blame(() => dataSetOf({ ...measurements[0], errors: [] }, { cuts: [idle] }));
  const entries: DataEntry[] = [];
  for (const [k, entry] of data.entries()) {
    const { name, errors, factor, correlates, dividedByWidth, gridBins, orders, photon } = entry;
    const measurement = measurements[k];
    const grid = entry.grid === undefined ? undefined : await readGrid(resolve(folder, entry.grid), { onWarning });
    const [covariance, correlation] = [entry.covariance, entry.correlation].map((path) =>
      path === undefined ? undefined : readSymmetricMatrix(resolve(folder, path), measurement.rowCount),
    );
    const own = [...[entry.cuts ?? []].flat(), ...cuts.filter((cut) => serves(cut, measurement))];
    const dis =
      (entry.dis ?? (grid === undefined ? measurement.dis : undefined)) &&
      ({ ...common, ...measurement.dis, ...entry.dis } as DataEntry['dis']);
    within(k, () => {
      entries.push({
        data: dataSetOf(measurement, { name, errors, factor, covariance, correlation, correlates, cuts: own }),
        grid,
        dis,
        dividedByWidth,
        gridBins,
        factor,
        orders,
        photon,
      });
      if (entries[k].data.values.length > 0) matchOf(entries[k]);
    });
    if (entries[k].data.values.length === 0)
      onWarning({ code: 'IGNORED_CONTENT', message: `The cuts leave no point of ${entries[k].data.name}.` });
  }
  const twice = data.findIndex((entry, k) =>
    data
      .slice(0, k)
      .some(
        (other) =>
          other.file === entry.file && other.column === entry.column && String(other.cuts) === String(entry.cuts),
      ),
  );
  if (twice >= 0)
    throw new InputError(
      'INVALID_CARD',
      `${file}: ${data[twice].file} stands twice under data, and would count twice.`,
    );
  warnOfSharing(entries, data, measurements, onWarning);
  return { ...card, entries };
}
