// Stores arrays with the settings that made them: node examples/table.mjs
import { createTable, readTable, toyPdf, writeTable } from 'gridfold';

const q2 = Float64Array.of(10, 100, 1000);
const arrays = { alphas: { axes: ['q2'], values: q2.map(toyPdf.alphasQ2) } };
await writeTable(createTable({ kind: 'coupling', settings: { loops: 1 }, axes: { q2 }, arrays }), 'coupling.parquet');

const table = await readTable('coupling.parquet', { kind: 'coupling', settings: { loops: 1 } });
console.log([...table.arrays.alphas.values]);
await readTable('coupling.parquet', { kind: 'coupling', settings: { loops: 2 } }).catch((error) =>
  console.log(error.message),
);
