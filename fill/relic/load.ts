import type { Slha } from '../../schemas/model-source.js';
import { invalidArgument } from '../../src/errors.js';
import { readParameterFile } from '../../src/formats/calchep/parameters.js';
import { readModelSource } from '../../src/formats/calchep/read.js';
import { readSlha } from '../../src/formats/slha/read.js';
import { slhaSettings, warnOfOtherMasses } from '../../src/relic/amplitudes/slha.js';
import { Model, type ModelOptions } from '../../src/relic/model/model.js';
import type { ModelPoint, PointOptions } from '../../src/relic/model/point.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';

export interface LoadOptions extends ModelOptions {
  /** What `slhaVal` and its kin see, as from `readSlha`. */
  readonly spectrum?: Slha;
}

export interface LoadPointOptions extends ModelOptions, PointOptions {
  /** A file of rows `name value`. `set` comes after it. */
  readonly par?: string;
  /** An SLHA file. Its BLOCK MASS sets the masses that are inputs, before `par`, and the model's formulas can read all of it. */
  readonly slha?: string;
  /** Pins the widths to those of the SLHA file. */
  readonly slhaWidths?: boolean;
  readonly onWarning?: WarningHandler;
}

/** Reads a folder of CalcHEP tables, or a built-in model by its name. */
export function loadModel(model: string, options: LoadOptions = {}): Model {
  refuseUnknownKeys(options, new Set(['functions', 'spectrum']), 'loadModel');
  if (typeof model !== 'string' || model === '')
    throw invalidArgument(`A model is named by a folder or a built-in name, not by ${quote(model)}.`);
  const { spectrum, ...rest } = options;
  return new Model({ ...readModelSource(model), spectrum }, rest);
}

/** A model at the point that some files and values give. */
export function loadPoint(name: string, options: LoadPointOptions = {}): ModelPoint {
  refuseUnknownKeys(
    options,
    new Set(['functions', 'set', 'pin', 'par', 'slha', 'slhaWidths', 'onWarning']),
    'loadPoint',
  );
  const { functions, set, pin, par, slha, slhaWidths = false, onWarning = emitWarning } = options;
  if (slhaWidths && slha === undefined)
    throw invalidArgument('The widths of an SLHA file are asked for, but no such file is given.');
  const spectrum = slha === undefined ? undefined : readSlha(slha);
  const model = loadModel(name, { functions, spectrum });
  let point = model.point(spectrum && slhaSettings(model.point(), spectrum, slhaWidths));
  if (par !== undefined) {
    // Parameter files of CalcHEP list GG, which no process uses.
    const { GG: _, ...values } = readParameterFile(par, model.parameters);
    point = point.with({ set: values });
  }
  point = point.with({ set, pin });
  if (spectrum !== undefined) warnOfOtherMasses(point, spectrum, onWarning);
  return point;
}
