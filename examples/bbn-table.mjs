// Stores abundances once, and fits the baryon density with them: node examples/bbn-table.mjs
import { writeTable } from 'gridfold';
import { fillBbnTable, readBbnTable, scanBbnTable } from 'gridfold/bbn';

const parameters = { omegaB: { from: 0.02, to: 0.024 } };
await writeTable(await fillBbnTable({ network: 'key' }, { parameters, threads: 1 }), 'abundances.parquet');

const table = await readBbnTable('abundances.parquet');
console.log(table.abundances({ omegaB: 0.0223 }));
console.log(table.predict({ omegaB: 0.0223 }, { rateScale: { 'd(p,g)He3': 0.95 } }).abundances['D/H']);

const { points } = scanBbnTable(table, { omegaB: { ...parameters.omegaB, points: 201 } });
const allowed = points.filter(({ verdict }) => verdict?.excluded === false).map(({ at }) => at[0]);
console.log(`helium and deuterium allow omegaB from ${allowed[0]} to ${allowed.at(-1)}`);
