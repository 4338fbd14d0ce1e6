import { Command, CommanderError } from 'commander';
import { GridfoldError, messageOf } from '../src/errors.js';
import { VERSION } from '../src/version.js';
import { addFill } from './fill.js';
import { GROUPS } from './groups/all.js';
import { printable, type Streams, Terminal } from './output/terminal.js';

const CHECK_FAILED = 1;
const BAD_INPUT = 2;

/** Runs a command line, and returns its exit code. */
export async function run(args: readonly string[], streams: Streams): Promise<number> {
  const terminal = new Terminal(streams);
  const program = new Command('gridfold')
    .description('Fill weight grids once; convolve them with any PDF set, coupling and scales.')
    .version(VERSION)
    .option('--debug', 'show the stack trace of an error')
    .configureOutput({ writeOut: (text) => streams.out.write(text), writeErr: (text) => streams.error.write(text) })
    .exitOverride();
  addFill(program.commandsGroup('Filling:'), terminal);
  for (const { heading, commands } of GROUPS) for (const add of commands) add(program.commandsGroup(heading), terminal);
  try {
    await program.parseAsync(args, { from: 'user' });
    return terminal.checkFailed ? CHECK_FAILED : 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
    const message =
      error instanceof GridfoldError
        ? error.message
        : `${messageOf(error)}. This is a fault of gridfold; --debug shows where.`;
    streams.error.write(`error: ${printable(message)}\n`);
    if (program.opts().debug && error instanceof Error) streams.error.write(`${error.stack}\n`);
    return BAD_INPUT;
  }
}
