// A campaign of three jobs and a merge, run on this machine: node examples/campaign.mjs
// On a cluster, take on: 'slurm' or 'htcondor', and ask campaignStatus later.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { convolve, readGrid, toyPdf } from 'gridfold';
import { campaignStatus, planFill, submitCampaign } from 'gridfold/fill';

const card = fileURLToPath(new URL('../grids/higgs.yaml', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'gridfold-'));
const output = join(folder, 'higgs.arrow');

const campaign = await planFill(card, { on: 'local', jobs: 3, output, events: 6000, warmUp: 5000, shards: 6 });
await submitCampaign(campaign);
console.log('Shards:', (await campaignStatus(campaign)).shards.map(({ state }) => state).join(' '));
console.log('Higgs rapidity bins in pb, with the toy PDF:', [...convolve(await readGrid(output), toyPdf)]);
rmSync(folder, { recursive: true });
