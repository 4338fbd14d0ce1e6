import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { benchConvolution } from './convolution.js';
import { CT10, DATA } from './data.js';
import { benchFilling } from './filling.js';
import { benchMemory } from './memory.js';
import { benchStartUp } from './start-up.js';

const PARTS: Record<string, { run: () => void | Promise<void>; needsData: boolean }> = {
  convolution: { run: benchConvolution, needsData: true },
  filling: { run: benchFilling, needsData: false },
  'start-up': { run: benchStartUp, needsData: true },
  memory: { run: benchMemory, needsData: false },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
console.log(`${cpus()[0]?.model}, Node ${process.version}`);
for (const name of chosen) {
  if (!Object.hasOwn(PARTS, name))
    throw new Error(`There is no benchmark ${name}. Choose from ${Object.keys(PARTS).join(', ')}.`);
  if (!PARTS[name].needsData || existsSync(CT10)) await PARTS[name].run();
  else console.log(`\nSKIPPED ${name}: the public grids and PDF sets are not in ${DATA}. Set GRIDFOLD_TEST_DATA.`);
}
