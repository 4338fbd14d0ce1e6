import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openCampaign } from '../../../entries/fill.js';
import { fillCard, readGrid } from '../../../index.js';
import { AWKWARD, expectSameGrid, TOP_CARD, until } from '../../support/campaigns.js';
import { scratch } from '../../support/checks.js';
import { gridfold } from '../../support/command.js';

const path = scratch();
const slurm = (tool: string, ...args: string[]) => execFileSync(tool, args, { encoding: 'utf8' }).trim();
const isIdle = () => slurm('squeue', '--noheader') === '';

// .ci/with-slurm sets this for its own cluster, so that no test submits to a real one.
describe.skipIf(process.env.GRIDFOLD_TEST_SLURM === undefined)('on Slurm', () => {
  test('a campaign of two arrays, with a task killed and redone, gives the grid of one machine', async () => {
    mkdirSync(path(AWKWARD));
    const [card, output] = [path(AWKWARD, 'top.yaml'), path(AWKWARD, 'top.arrow')];
    writeFileSync(card, TOP_CARD);
    const flags = ['--on', 'slurm', '--jobs', '4', '--events', '600000'];
    const started = await gridfold('fill', card, '-o', output, ...flags);
    expect([started.error, started.out.match(/--array=\S+/g)]).toEqual(['', ['--array=0-2', '--array=0']]);
    const { folder } = openCampaign(output);
    await until(() => existsSync(join(folder, 'logs', 'job-1.log')));
    const array = Math.min(...slurm('squeue', '--noheader', '--format=%F').split('\n').map(Number));
    slurm('scancel', '--signal=KILL', '--full', `${array}_1`);
    const status = async (...more: string[]) => {
      const { code, out } = await gridfold('campaign', 'status', output, '--json', ...more);
      const { shards, merge } = JSON.parse(out);
      return { code, shards: shards.map(({ state }) => state), merge: merge.state };
    };
    await until(isIdle);
    const shards = ['done', expect.stringMatching(/failed|done/), 'failed', 'done', 'done', 'done'];
    expect(await status()).toEqual({ code: 1, shards, merge: 'missing' });
    expect(existsSync(output)).toBe(false);
    expect(await status('--resubmit')).toMatchObject({ code: 0, merge: 'queued' });
    await until(isIdle);
    expect(await status()).toEqual({ code: 0, shards: Array(6).fill('done'), merge: 'done' });
    expectSameGrid(await readGrid(output), (await fillCard(card, { events: 600_000 })).grid);
  });

  test('a scan runs as an array', async () => {
    const output = path('scan.json');
    const flags = [
      ...['toy', 'probe', 'probe/1'].flatMap((name) => ['--pdf', name]),
      '--on',
      'slurm',
      '--jobs',
      '2',
      '-o',
      output,
    ];
    expect(await gridfold('scan', 'grids/quickstart.parquet', '--no-pdf-errors', ...flags)).toMatchObject({
      code: 0,
      error: '',
    });
    await until(isIdle);
    expect(JSON.parse(readFileSync(output, 'utf8')).pdfs.map(({ name }) => name)).toEqual(['toy', 'probe', 'probe/1']);
  });
});
