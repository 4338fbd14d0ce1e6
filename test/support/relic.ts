import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { loadModel } from '../../entries/relic.js';
import { readDegreesOfFreedom } from '../../src/formats/dof/read.js';
import { dataPath } from './data.js';

const models = new Map();

export function publicModel(name: string) {
  if (!models.has(name)) models.set(name, loadModel(dataPath(`relic/models/${name}`)));
  return models.get(name);
}

/** The constraints that the mode `tree` forces, read from the file's own description of it. */
function treePins(file, model) {
  const chains = file.modes.tree.split('numbers:')[1].split('. ')[0].split(',');
  const pins = chains.flatMap((chain) => {
    const names = chain.trim().split('=');
    const value = Number(names.pop());
    return names.map((name) => [name, value]);
  });
  return Object.fromEntries(pins.filter(([name]) => model.constraints.includes(name)));
}

/** The point of a reference case, and whether its mode has virtual W and Z. */
export function casePoint(file, { model: name, params, mode = 'tree' }) {
  const model = publicModel(name);
  const point = model.point({ set: params, pin: mode === 'tree' ? treePins(file, model) : {} });
  return { point, offShell: mode === 'default' };
}

export const caseName = ({ model, mode = '', params }) => `${model} ${mode} ${JSON.stringify(params)}`;

/** The degrees of freedom and the last temperature that a reference file states. */
export function caseCosmology({ cosmology }) {
  return { dof: readDegreesOfFreedom(dataPath(cosmology.dof.split(',')[0])), endTemperature: cosmology.T_end_GeV };
}

/** A process or a list of products, whatever the order on each side and whichever of two conjugates is named. */
export function channelKey(model, name: string) {
  const sides = name.split('->').map((side) => side.split(',').map((each) => model.particle(each)));
  const written = (pick) => sides.map((side) => side.map(pick).sort().join()).join('->');
  const own = written((field) => field.name);
  return sides.length === 1 ? own : [own, written((field) => field.anti.name)].sort()[0];
}

export function expectNear(got: number, want: number, tolerance: number, what = '') {
  expect.soft(Math.abs(got - want), `${what}: ${got} against ${want}`).toBeLessThanOrEqual(tolerance * Math.abs(want));
}

/** Writes a model's tables into a folder: those of a built-in model if one is named, with these rows added. */
export function writeModel(folder: string, rows: Record<string, string[]>, base?: string) {
  mkdirSync(folder, { recursive: true });
  for (const table of ['vars', 'func', 'prtcls', 'lgrng']) {
    const file = `${table}1.mdl`;
    const head = base ? readFileSync(`grids/relic/models/${base}/${file}`, 'utf8') : `Test\n${table}\nName|Value\n`;
    writeFileSync(join(folder, file), `${head}${(rows[table] ?? []).join('\n')}\n`);
  }
  return folder;
}
