import { chmodSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'vitest';
import { contentHash, type Grid } from '../../index.js';

export const TOP_CARD = `process: top-pair
energy: 2000
observables:
  pt: { bins: { pT: [0, 100, 300] } }
axes: { x: { nodes: 10 } }
warmUp: 3000
events: 3000
shards: 6
`;

/** A name with all that a shell, Slurm or HTCondor might take for an order. */
export const AWKWARD = `a b'c"d $HOME $(number) \`x\` %j;é`;

export function expectSameGrid(got: Grid, want: Grid) {
  expect(contentHash(got)).toBe(contentHash(want));
  expect(got.directSum).toEqual(want.directSum);
}

export async function until(isMet: () => unknown, seconds = 120) {
  for (const end = Date.now() + 1000 * seconds; !(await isMet()); await setTimeout(100))
    if (Date.now() > end) expect.fail(`This was not met in time: ${isMet}`);
}

/** Stand-ins for the programs of a batch system. Each notes its arguments, and prints what `reply` has set. */
export function mockTools(folder: string) {
  mkdirSync(folder);
  for (const tool of ['sbatch', 'squeue', 'scontrol', 'scancel', 'condor_q', 'condor_submit_dag', 'condor_rm']) {
    const script = `#!/bin/sh
echo "${tool} $*" >>"\${0%/*}/calls"
if [ -e "$0.error" ]; then cat "$0.error" >&2; exit 1; fi
if [ ${tool} = sbatch ]; then echo "$(grep -c ^sbatch "\${0%/*}/calls");cluster"; fi
if [ -e "$0.reply" ]; then cat "$0.reply"; fi
`;
    writeFileSync(join(folder, tool), script);
    chmodSync(join(folder, tool), 0o755);
  }
  const log = join(folder, 'calls');
  return {
    reply: (tool: string, text: string, kind = 'reply') => writeFileSync(join(folder, `${tool}.${kind}`), text),
    /** The calls that change something, since the last time. */
    calls() {
      const lines = existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : [];
      writeFileSync(log, '');
      return lines.filter((line) => /^(sbatch|scancel|condor_submit|condor_rm)/.test(line));
    },
  };
}
