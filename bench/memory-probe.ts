// Runs in a process of its own, under --expose-gc: `memory-probe.ts <large grid> <small grid>` prints resident bytes.
import { setTimeout } from 'node:timers/promises';
import { convolveAll, type Grid, readGrid, summariseGrid, toyPdf } from 'gridfold';

async function resident(): Promise<number> {
  // Buffers and WebAssembly memories are released by tasks that follow a collection.
  for (let round = 0; round < 4; round++) {
    globalThis.gc?.();
    await setTimeout(50);
  }
  return process.memoryUsage.rss();
}

const held: Grid[] = [];

async function load(file: string): Promise<number> {
  held.push(await readGrid(file));
  convolveAll(held[0], [toyPdf, toyPdf, toyPdf, toyPdf], { scales: 3 });
  return 8 * summariseGrid(held[0]).weights;
}

// A small grid first, so that the code and its packages are not counted.
await load(process.argv[3]);
held.pop();
const before = await resident();
const weights = await load(process.argv[2]);
const withPlan = (await resident()) - before;
held.pop();
console.log(JSON.stringify({ weights, withPlan, afterwards: (await resident()) - before }));
