import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { openCampaign, planFill, submitCampaign } from '../../../entries/fill.js';
import { fillCard, readGrid, toyPdf } from '../../../index.js';
import { integrate } from '../../../src/numerics/quadrature.js';
import { AWKWARD, expectSameGrid, TOP_CARD, until } from '../../support/campaigns.js';
import { expectClose, scratch } from '../../support/checks.js';
import { expectBadInput, gridfold } from '../../support/command.js';

const path = scratch();
const card = path('top.yaml');
writeFileSync(card, TOP_CARD);
const json = (file: string) => JSON.parse(readFileSync(file, 'utf8'));

test('after Ctrl-C and a kill, --resume gives the grid of an unbroken run', async () => {
  const output = path('broken.arrow');
  const args = ['fill', card, '-o', output, '--events', '900000', '--shards', '300', '--checkpoint-every', '0'];
  const checkpoint = `${output}.checkpoint.arrow`;
  for (const [signal, threads] of [
    ['SIGINT', '2'],
    ['SIGKILL', '1'],
  ] as const) {
    const before = existsSync(checkpoint) ? readFileSync(checkpoint) : Buffer.alloc(0);
    const child = spawn(process.execPath, ['dist/cli.js', ...args, '--resume', '--threads', threads], {
      stdio: 'ignore',
    });
    const ended = once(child, 'exit');
    await until(() => existsSync(checkpoint) && !readFileSync(checkpoint).equals(before));
    child.kill(signal);
    expect([(await ended)[1], existsSync(output)]).toEqual([signal, false]);
  }
  expectBadInput(await gridfold(...args), 'unfinished run');
  expect((await gridfold(...args.slice(0, -2), '--resume')).code).toBe(0);
  expectSameGrid(await readGrid(output), (await fillCard(card, { events: 900_000, shards: 300 })).grid);
  expect(existsSync(checkpoint)).toBe(false);
});

test("the example's module gives its integral", async () => {
  const { out } = await gridfold('fill', 'grids/own/z-prime.yaml', '-o', path('own.arrow'), '--json');
  const density = (pid: number, y: number) => toyPdf.xfxQ2(pid, (2 / 13) * Math.exp(y), 4e6);
  const rate = (y: number) => (density(2, y) * density(-2, -y) + density(-2, y) * density(2, -y)) / 4e6;
  for (const { limits, value, statisticalError } of JSON.parse(out).bins) {
    const want = ((2 * 389379372.1 * Math.PI * 0.01) / 3) * integrate(rate, limits[0][0], limits[0][1]);
    expect(Math.abs(value - want)).toBeLessThan(4 * statisticalError);
  }
});

test('a TypeScript module runs on threads, and a campaign notices that it has changed', async () => {
  const module = path('own.ts');
  writeFileSync(
    module,
    `const width: number = 0.4;
    export default { name: 'own', dimensions: 1, grid: { bins: [0, 1], orders: [{}], channels: 'dis', convolutions: [2212] },
      generate: ([u]: Float64Array, emit: (fill: object) => void) => emit({ bin: 0, order: 0, channel: 0, x: 0.1 + width * u, scale2: 100, weight: 1 }) };`,
  );
  const cli = (output: string, ...more: string[]) =>
    spawnSync(process.execPath, ['dist/cli.js', 'fill', module, '-o', path(output), '--shards', '4', ...more], {
      encoding: 'utf8',
    });
  for (const threads of ['1', '2'])
    expect(cli(`ts${threads}.arrow`, '--threads', threads)).toMatchObject({ status: 0, stderr: '' });
  expectSameGrid(await readGrid(path('ts2.arrow')), await readGrid(path('ts1.arrow')));
  expect(cli('ts.arrow', '--on', 'local', '--dry-run').status).toBe(0);
  appendFileSync(module, '// changed\n');
  expect(spawnSync(path('ts.arrow.campaign', 'job.sh'), ['0']).status).toBe(2);
  expect(readFileSync(path('ts.arrow.campaign', 'logs', 'job-0.log'), 'utf8')).toContain('has changed since');
});

const GRIDS = ['grids/quickstart.parquet', `copy=${path('copy.parquet')}`];
copyFileSync(GRIDS[0], path('copy.parquet'));
const SETS = ['toy', 'probe/1', 'probe/2'].flatMap((name) => ['--pdf', name]);

test.each([
  ['grids and sets', 4, [...GRIDS, ...SETS, '--scales', '3', '--by-channel', '--plane', '3', '--no-pdf-errors']],
  ['a formula', 2, [...GRIDS, ...SETS, '--observable', 'r = copy / quickstart', '--covariance', '--no-pdf-errors']],
  ['a card', 1, ['grids/scan/study.yaml']],
])('the scan of %s, in %i shards, is that of one machine', async (name, shards, args) => {
  const output = path(`${name}.json`);
  expect(await gridfold('scan', ...args, '--on', 'local', '--jobs', '2', '-o', output)).toMatchObject({ code: 0 });
  expect(openCampaign(output).shards).toBe(shards);
  expect(json(output)).toEqual(JSON.parse((await gridfold('scan', ...args, '--json')).out));
});

test('a scan notices a changed grid', async () => {
  await gridfold(
    'scan',
    ...GRIDS,
    '--pdf',
    'toy',
    '-o',
    path('later.json'),
    '--on',
    'local',
    '--jobs',
    '2',
    '--dry-run',
  );
  appendFileSync(path('copy.parquet'), ' ');
  expectBadInput(await gridfold('campaign', 'work', path('later.json'), '1'), 'copy.parquet has changed');
});

test('replicas from several jobs are those of one fit', async () => {
  const fit = (output: string, ...more: string[]) =>
    gridfold(
      'fit',
      'grids/fit/pseudo-data.yaml',
      '--replicas',
      '5',
      '--seed',
      '3',
      '--no-set',
      '--tables',
      path('tables'),
      '-o',
      path(output),
      ...more,
    );
  expect((await fit('one')).code).toBe(0);
  expect(await fit('many', '--on', 'local', '--jobs', '2')).toMatchObject({ code: 0 });
  const [one, many] = ['one', 'many'].map((name) => json(path(name, 'result.json')));
  expect(many.replicas).toEqual(one.replicas);
  expectClose(many.set.changes.flat(), one.set.changes.flat(), 1e-10);
});

const bin = process.env.GRIDFOLD_TEST_HTCONDOR;

describe.skipIf(bin === undefined)("HTCondor's own programs, without a pool", () => {
  test('accept the DAG and the submit files', async () => {
    mkdirSync(path(AWKWARD));
    const output = path(AWKWARD, 'top.arrow');
    const options = { on: 'htcondor', jobs: 3, threads: 2, output } as const;
    // No condor_q of this machine is asked.
    vi.stubEnv('PATH', path('none'));
    const { commands } = await submitCampaign(
      await planFill(card, { ...options, batchOptions: ['request_memory = 3GB'] }),
      { dryRun: true },
    );
    const { folder, name } = openCampaign(output);
    const env = { PATH: bin, CONDOR_CONFIG: 'ONLY_ENV', _CONDOR_NETWORK_INTERFACE: '127.0.0.1' };
    const condor = (tool: string, ...args: string[]) => {
      const { status, stdout, stderr } = spawnSync(join(bin, tool), args, { cwd: folder, env, encoding: 'utf8' });
      expect([status, stdout + stderr]).toEqual([0, expect.not.stringMatching(/WARNING|ERROR|Error/)]);
      return stdout;
    };
    condor('condor_dag_checker', 'campaign-1.dag');
    condor(commands[0][0], '-no_submit', ...commands[0].slice(1));
    expect(readFileSync(join(folder, 'campaign-1.dag.condor.sub'), 'utf8')).toContain(name);
    const job = condor('condor_submit', '-dry-run', '-', 'number=2', 'job.sub');
    for (const line of [/^Args="2"$/m, /^RequestCpus=2$/m, /^RequestMemory=3072$/m, /^ShouldTransferFiles="NO"$/m])
      expect(job).toMatch(line);
    expect(job).toContain(`Cmd=${JSON.stringify(join(folder, 'job.sh'))}`);
    expect(condor('condor_submit', '-dry-run', '-', 'merge.sub')).toContain('merge.sh');
  });
});
