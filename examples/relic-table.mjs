// Fills the thermal rates of a model once, and scans its couplings: node examples/relic-table.mjs
import { readTable, writeTable } from 'gridfold';
import { fillChannelTable, loadModel, relicOfTable, scanRelic } from 'gridfold/relic';

const point = loadModel('zprime').point({ set: { Mdm: 450, MZp: 1000 } });
await writeTable(fillChannelTable(point, { couplings: ['gBL', 'gDM'] }), 'zprime.parquet');

const table = await readTable('zprime.parquet');
console.log(relicOfTable(table, { set: { gBL: 0.01, gDM: 0.1 } }).omegaH2);

const { points } = await scanRelic(table, { over: { gBL: [0.02, 0.05, 0.1] }, solve: { name: 'gDM' } });
for (const { values, results, failure } of points) console.log(`gBL = ${values[0]}:`, failure?.message ?? results);
