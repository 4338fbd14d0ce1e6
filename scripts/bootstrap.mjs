// Installs what is missing and builds what is stale. It is JavaScript because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
process.chdir(root);

/** @param {string} file @returns {{ version?: string, dependencies?: object, devDependencies?: object }} */
function manifest(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
}

/** Output goes to standard error, which leaves that of `npm pack --json` clean. @param {string} command @param {string[]} args @returns {void} */
function run(command, args) {
  const env = { ...process.env, GRIDFOLD_BOOTSTRAPPING: '1' };
  const shell = process.platform === 'win32' && command === 'npm';
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], env, shell });
  if (error) console.error(`${command} could not be run: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

// The install below calls this script again, as the package's `prepare`.
if (process.env.GRIDFOLD_BOOTSTRAPPING === undefined) {
  const { dependencies, devDependencies } = manifest('package.json');
  const pinned = Object.entries({ ...dependencies, ...devDependencies });
  if (pinned.some(([name, version]) => manifest(`node_modules/${name}/package.json`).version !== version)) {
    console.error('Installing packages...');
    // The flags undo those that a calling `npm install --global` or `npm pack --dry-run` hands down.
    run('npm', ['ci', '--include=dev', '--global=false', '--dry-run=false', '--json=false', '--prefix=.']);
  }
  run(process.execPath, ['--import', 'tsx', 'scripts/build.ts']);
}
