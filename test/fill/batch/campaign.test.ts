import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import {
  type Campaign,
  campaignStatus,
  mergeCampaign,
  openCampaign,
  planFill,
  runCampaignJob,
  submitCampaign,
} from '../../../entries/fill.js';
import { readPart, writePart } from '../../../fill/batch/state-file.js';
import { type ErrorCode, fillCard, type Json, readGrid } from '../../../index.js';
import { campaignStatusSchema } from '../../../schemas/campaign.js';
import { AWKWARD, expectSameGrid, mockTools, TOP_CARD } from '../../support/campaigns.js';
import { expectClose, expectRefusal, quiet, scratch } from '../../support/checks.js';
import { expectBadInput, gridfold } from '../../support/command.js';

const path = scratch();
const card = path('top.yaml');
writeFileSync(card, TOP_CARD);
const { grid: whole } = await fillCard(card, { threads: 1 });

const PATH = process.env.PATH;
let count = 0;
let tools: ReturnType<typeof mockTools>;
let output: string;
beforeEach(() => {
  tools = mockTools(path(`tools${++count}`));
  vi.stubEnv('PATH', path(`tools${count}`) + delimiter + PATH);
  output = path(`${count}.arrow`);
});

const shardFile = ({ folder }: Campaign, shard: number) => join(folder, 'shards', `${shard}.arrow`);
const states = async (campaign: Campaign) => (await campaignStatus(campaign)).shards.map(({ state }) => state);

async function finished(more = {}) {
  const campaign = await planFill(card, { on: 'local', jobs: 2, output, ...more });
  for (let job = campaign.jobs; job-- > 0; ) await runCampaignJob(campaign, job);
  return campaign;
}

test.each([1, 4, 9])('%i jobs give the grid of one machine, to the bit', async (jobs) => {
  await mergeCampaign(await finished({ jobs }));
  expectSameGrid(await readGrid(output), whole);
});

test.each([0.05, 0.012])('a campaign to the precision %f ends at the same shard as one machine', async (precision) => {
  const options = { precision, events: 200_000, shards: 100 };
  const { grid } = await fillCard(card, { ...options, threads: 1 });
  const campaign = await finished(options);
  expectSameGrid((await mergeCampaign(campaign)).filled.grid, grid);
  // As if the estimate had been too low.
  for (let shard = 1; shard < campaign.shards; shard++) rmSync(shardFile(campaign, shard));
  expectSameGrid((await mergeCampaign({ ...campaign, shards: 1, jobs: 1 }, { overwrite: true })).filled.grid, grid);
});

test('a shard that is missing, cut, doubled or from another card stops the merge, and is redone', async () => {
  const other = await finished({ output: path('other.arrow'), seed: 2 });
  const campaign = await finished();
  const refused = (...demands: [ErrorCode, ...string[]]) => expectRefusal(() => mergeCampaign(campaign), ...demands);
  rmSync(shardFile(campaign, 5));
  await refused('BATCH_SYSTEM', 'lacks shard 5');
  truncateSync(shardFile(campaign, 4), 900);
  await refused('CORRUPT_FILE', shardFile(campaign, 4));
  copyFileSync(shardFile(campaign, 0), shardFile(campaign, 2));
  await refused('SETTINGS_MISMATCH', shardFile(campaign, 2), 'holds shard 0');
  copyFileSync(shardFile(other, 1), shardFile(campaign, 1));
  await refused('SETTINGS_MISMATCH', shardFile(campaign, 1), 'another card', 'seed is 2, not 1');
  expect(existsSync(output)).toBe(false);
  expect(await states(campaign)).toEqual(['done', 'refused', 'refused', 'done', 'refused', 'missing']);
  expect((await gridfold('campaign', 'status', output)).code).toBe(1);
  copyFileSync(shardFile(other, 1), shardFile(campaign, 77));
  const { code, out, error } = await gridfold('campaign', 'status', output, '--resubmit', '--json');
  expect([code, campaignStatusSchema.parse(JSON.parse(out)).merge.state]).toEqual([0, 'done']);
  expect(error).toContain('77.arrow is no shard of this campaign');
  expectSameGrid(await readGrid(output), whole);
  expect(await submitCampaign(campaign)).toBeUndefined();
  rmSync(shardFile(campaign, 77));
  expectBadInput(await gridfold('campaign', 'merge', output), 'exists already');
});

test('a shard far from the others is flagged, and can be left out', async () => {
  const campaign = await finished();
  expect((await campaignStatus(campaign)).shards.some(({ flagged }) => flagged)).toBe(false);
  const { identity } = campaign.work as { identity: Json };
  const part = await readPart(shardFile(campaign, 3), identity, '');
  const own = part.state.sums[1];
  part.state.sums[1] *= 5;
  await writePart(shardFile(campaign, 3), identity, part);
  const flagged = (await campaignStatus(campaign)).shards.filter((shard) => shard.flagged);
  expect(flagged).toMatchObject([{ shard: 3, note: expect.stringContaining('in bin 1 of pt') }]);
  const { error, out } = await gridfold('campaign', 'merge', output);
  expect([error, out]).toEqual([
    expect.stringContaining('Shard 3 lies'),
    expect.stringContaining('far from the others: 3'),
  ]);
  const { grid } = (await mergeCampaign(campaign, { without: [3], overwrite: true, ...quiet })).filled;
  expectClose([grid.directSum.values[1]], [(6 / 5) * (whole.directSum.values[1] - own)], 1e-12);
  expect([grid.provenance.run.events, grid.provenance.history.at(-1)]).toEqual([
    2500,
    expect.stringContaining('left out on request: 3'),
  ]);
  await expectRefusal(() => mergeCampaign(campaign, { without: [6] }), 'INVALID_ARGUMENT', 'some of 0-5');
});

test('Slurm gets arrays within its limit and a merge that waits, and only failed jobs again', async () => {
  tools.reply('scontrol', 'MaxArraySize            = 4\n');
  const flags = ['--on', 'slurm', '--jobs', '6', '--batch-option=--time=5'];
  expect(await gridfold('fill', card, '-o', output, ...flags)).toMatchObject({ code: 0, error: '' });
  expect(tools.calls()).toEqual([
    expect.stringMatching(/--time=5 .*--array=0-3 --comment=0 job.sh 0 array$/),
    expect.stringMatching(/--array=0-1 --comment=4 job.sh 4 array$/),
    expect.stringMatching(/--dependency=afterok:1,afterok:2 --kill-on-invalid-dep=yes merge.sh$/),
  ]);
  const campaign = openCampaign(output);
  await runCampaignJob(campaign, 0);
  writeFileSync(join(campaign.folder, 'logs', 'job-1.log'), 'error: no space\n');
  tools.reply(
    'squeue',
    '71 2 RUNNING 0 None\n71 3 PENDING 0 JobHeldUser\n72 1 PENDING 4 Resources\n73 N/A PENDING (null) Dependency\n',
  );
  expect(await states(campaign)).toEqual(['done', 'failed', 'running', 'held', 'missing', 'queued']);
  expect((await gridfold('campaign', 'status', output, '--resubmit')).out).toContain('no space');
  expect(tools.calls()).toEqual([
    expect.stringContaining('--array=1 --comment=0'),
    expect.stringContaining('--array=0 --comment=4'),
    'scancel 73',
    expect.stringContaining('--dependency=afterok:1,afterok:2,afterany:71,afterany:72'),
  ]);
  expectBadInput(await gridfold('fill', card, '-o', output, ...flags), 'holds a campaign');
  expectBadInput(await gridfold('fill', card, '-o', output, ...flags, '--force'), 'still has jobs');
  await gridfold('campaign', 'cancel', output);
  expect(tools.calls()).toEqual(['scancel 71 72 73']);
  tools.reply('squeue', 'Unable to contact slurm controller', 'error');
  expectBadInput(await gridfold('campaign', 'status', output, '--resubmit'), 'squeue failed: Unable');
  expect(tools.calls()).toEqual([]);
});

test('a refused submission keeps the campaign', async () => {
  tools.reply('sbatch', 'invalid partition', 'error');
  expectBadInput(
    await gridfold('fill', card, '-o', output, '--on', 'slurm', '--jobs', '2'),
    'invalid partition',
    '--resubmit',
  );
  expect(await states(openCampaign(output))).toEqual(Array(6).fill('missing'));
});

test('the DAG of HTCondor runs its scripts in a folder of any name', async () => {
  mkdirSync(path(AWKWARD));
  output = path(AWKWARD, `${AWKWARD}.arrow`);
  await gridfold(
    'fill',
    card,
    '-o',
    output,
    '--on',
    'htcondor',
    '--jobs',
    '2',
    '--batch-option',
    'request_memory = 3GB',
  );
  const campaign = openCampaign(output);
  const text = (name: string) => readFileSync(join(campaign.folder, name), 'utf8');
  expect(tools.calls()).toEqual([`condor_submit_dag -batch-name ${campaign.name} campaign-1.dag`]);
  expect(text('campaign-1.dag')).toMatch(/VARS job1 number="1"\nRETRY job1 2\n.*PARENT job1 CHILD merge\n$/s);
  expect(text('job.sub')).toMatch(/arguments = \$\(number\)\n.*request_memory = 3GB\nqueue\n$/s);
  tools.reply('condor_q', 'undefined 2\njob1 5\n');
  expect(await states(campaign)).toEqual([...Array(3).fill('queued'), ...Array(3).fill('held')]);
  tools.reply('condor_q', '');
  const script = (name: string, ...args: string[]) => spawnSync(join(campaign.folder, name), args, { cwd: '/' }).status;
  expect([script('job.sh', '1'), script('merge.sh')]).toEqual([0, 2]);
  expect((await campaignStatus(campaign)).merge).toEqual({
    state: 'failed',
    note: expect.stringContaining('lacks shard 0-2'),
  });
  await submitCampaign(campaign);
  expect(text('campaign-2.dag').match(/^JOB \w+/gm)).toEqual(['JOB job0', 'JOB merge']);
  await runCampaignJob(campaign, 0);
  await mergeCampaign(campaign);
  expectSameGrid(await readGrid(output), whole);
});

test('a dry run submits nothing', async () => {
  const { out, error } = await gridfold('fill', card, '-o', output, '--on', 'slurm', '--jobs', '9', '--dry-run');
  expect([out, error, tools.calls()]).toEqual([
    expect.stringContaining('--array=0-5'),
    expect.stringContaining('6 of the 9 jobs'),
    [],
  ]);
});

test.each([
  [['--jobs', '2'], 'Add --on'],
  [['--on', 'slurm'], 'needs the number of --jobs'],
  [['--on', 'slurm', '--jobs', '0'], 'jobs is 0'],
  [['--on', 'slurm', '--jobs', '2', '--resume'], 'not a campaign'],
  [['--on', 'htcondor', '--jobs', '2', '--batch-option', 'a = 1\nqueue 5'], 'one line'],
])('%j is refused', async (flags, text) => {
  expectBadInput(await gridfold('fill', card, '-o', output, ...flags), text);
  expectBadInput(await gridfold('campaign', 'status', output), 'is no campaign');
});
