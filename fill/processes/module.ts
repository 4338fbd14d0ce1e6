import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { ModuleCard } from '../../schemas/fill-card.js';
import { GridfoldError, InputError, invalidArgument, messageOf, UnsupportedError } from '../../src/errors.js';
import { readBytes, systemCode } from '../../src/store/read-file.js';
import { type Calculation, withObservables } from '../calculation.js';
import type { Process } from '../process.js';

/** tsx from the user's own project, or from beside gridfold. */
function findTsx(file: string): string {
  for (const from of [file, import.meta.url]) {
    try {
      return createRequire(from).resolve('tsx/package.json');
    } catch {
      // The next place is tried.
    }
  }
  const message = `${file} is TypeScript, which this Node cannot load by itself. Install tsx (npm install tsx), or take Node 22.18 or later.`;
  throw new UnsupportedError('MISSING_MODULE', message);
}

async function importModule(file: string): Promise<unknown> {
  const { href } = pathToFileURL(file);
  try {
    return (await import(href)).default;
  } catch (error) {
    if (systemCode(error) !== 'ERR_UNKNOWN_FILE_EXTENSION') throw error;
    const manifest = pathToFileURL(findTsx(file));
    const entry: string = JSON.parse(readBytes(findTsx(file)).toString()).exports['./esm/api'].import.default;
    const exported = (await (await import(new URL(entry, manifest).href)).tsImport(href, href)).default;
    // Outside a package of the type module, TypeScript becomes CommonJS, whose exports are wrapped once more.
    return exported?.default ?? exported;
  }
}

function failure(file: string, doing: string, cause: unknown): Error {
  if (cause instanceof GridfoldError) return cause;
  return new InputError('INVALID_ARGUMENT', `${file} failed ${doing}: ${messageOf(cause).replace(/\.$/, '')}.`, {
    cause,
  });
}

/** The process that a user's module exports by default: a `Process`, a `Calculation`, or a function of the settings that gives one. */
export async function loadProcess(file: string, card: ModuleCard): Promise<Process> {
  const source = createHash('sha256').update(readBytes(file)).digest('hex').slice(0, 16);
  let made: Process | Calculation;
  try {
    const exported = await importModule(file);
    if (typeof exported !== 'function' && card.settings !== undefined)
      throw invalidArgument(`The card has settings, but ${file} exports no function that takes them.`);
    made = typeof exported === 'function' ? await exported(card.settings ?? {}) : exported;
  } catch (cause) {
    throw failure(file, 'to load', cause);
  }
  if (typeof made?.generate !== 'function' || !Array.isArray(made.grid?.convolutions))
    throw invalidArgument(`${file} must export by default a process with a name, a grid, dimensions and generate.`);
  const { observables, description } = card;
  if ('variables' in made && observables === undefined)
    throw invalidArgument(`${file} leaves its observables to a card. Name it as the process of a card that has some.`);
  const stray = (['observables', 'cuts', 'scale'] as const).find((key) => card[key] !== undefined);
  if (!('variables' in made) && stray !== undefined)
    throw invalidArgument(`The card has ${stray}, but ${file} has no variables for formulas. Leave that key out.`);
  const process = 'variables' in made ? withObservables(made, { ...card, observables: observables ?? {} }) : made;
  const metadata = { ...process.grid.metadata, ...(description !== undefined && { description }) };
  return {
    ...process,
    grid: { ...process.grid, metadata },
    settings: { own: process.settings ?? null, settings: card.settings ?? null, source },
    generate(point, emit, region) {
      try {
        process.generate(point, emit, region);
      } catch (cause) {
        throw failure(file, `at the point [${point.join(', ')}]`, cause);
      }
    },
  };
}
