import { readModelSource } from '../../src/formats/calchep/read.js';
import { Model, type ModelOptions } from '../../src/relic/model/model.js';

/** Reads a folder of CalcHEP tables, or a built-in model by its name. */
export function loadModel(model: string, options: ModelOptions = {}): Model {
  return new Model(readModelSource(model), options);
}
