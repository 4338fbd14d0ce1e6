import { run } from './program.js';

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`error: the result cannot be written to standard output: ${error.message}.\n`);
  process.exitCode = 2;
});

void run(process.argv.slice(2), { out: process.stdout, error: process.stderr }).then((code) => {
  process.exitCode ||= code;
});
