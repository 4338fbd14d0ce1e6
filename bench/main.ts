import { existsSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { CT10, DATA } from './data.js';

/** What each file of bench/parts exports. */
interface Part {
  run(): void | Promise<void>;
  readonly needsData?: boolean;
}

const PARTS = readdirSync('bench/parts').map((file) => file.replace(/\.ts$/, ''));

console.log(`${cpus()[0]?.model}, Node ${process.version}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : PARTS) {
  if (!PARTS.includes(name)) throw new Error(`There is no benchmark ${name}. Choose from ${PARTS.join(', ')}.`);
  const part: Part = await import(new URL(`${name}.js`, import.meta.url).href);
  if (!part.needsData || existsSync(CT10)) await part.run();
  else console.log(`\nSKIPPED ${name}: the public test data are not in ${DATA}. Set GRIDFOLD_TEST_DATA.`);
}
