import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { CatalogueEntry, StoredResult } from '../../schemas/catalogue.js';
import type { Check, Report } from '../../schemas/checks.js';
import { ForeignFileError, GridfoldError, invalidArgument } from '../../src/errors.js';
import { type FoundFile, findFiles } from '../../src/formats/find-files.js';
import { GRID_NAME } from '../../src/formats/grid-formats.js';
import { readStored } from '../../src/formats/read-grid.js';
import { parseAccuracy } from '../../src/grid/orders.js';
import { firstDifference } from '../../src/grid/table.js';
import type { RecordQuery, Records } from '../../src/store/catalogue/records.js';
import { emitWarning, type WarningHandler } from '../../src/warnings.js';
import { quote, refuseUnknownKeys } from '../../src/wording.js';
import { checkTolerances, DEFAULT_TOLERANCES, type Tolerances, toReport } from '../checks/comparison.js';
import { NamedPdfs } from '../checks/pdfs.js';
import type { ScaleChoice } from '../scale-points.js';
import { compareResults, entryOf } from './entry.js';
import { resultsFor } from './indexing.js';
import { verifyEntry } from './verify.js';

export interface CatalogueQuery extends Omit<RecordQuery, 'path' | 'accuracy'> {
  /** At least this: `LO`, `NLO`, `NNLO` or `N3LO`. */
  readonly accuracy?: string;
}

export interface CatalogueAddOptions {
  /** Keeps results with these sets too: one for all convolutions, or one for each. */
  readonly pdfs?: readonly string[];
  /** Default: those of the usual seven points that the grid can give. */
  readonly scales?: ScaleChoice;
  readonly onWarning?: WarningHandler;
}

export interface CatalogueVerifyOptions extends Tolerances {
  /** Files, folders or hashes. Default: all entries. */
  readonly only?: readonly string[];
  /** Sets that are on no search path. */
  readonly pdfs?: readonly string[];
  /** Fails also where a set is not at hand. */
  readonly strict?: boolean;
  readonly onWarning?: WarningHandler;
}

export interface CatalogueChange {
  readonly status: 'added' | 'changed' | 'unchanged' | 'removed';
  readonly entry: CatalogueEntry;
  /** How far its results have moved from the stored ones, relatively. Left out if they cannot be compared. */
  readonly moved?: number;
}

const TEXT_KEYS = ['hash', 'kind', 'process', 'observable', 'origin', 'text', 'accuracy'];
const QUERY_KEYS = new Set([...TEXT_KEYS, 'energy', 'alphas', 'alpha']);
const SHORTEST_HASH = 6;

/** The absolute path without links among its folders, which need not exist any more. */
function canonical(path: string): string {
  const folder = dirname(resolve(path));
  return join(existsSync(folder) ? realpathSync(folder) : canonical(folder), basename(resolve(path)));
}

/** An index of grid and table files. It stores their paths from its own folder, and gives them out absolute. */
export class Catalogue {
  private readonly folder: string;

  private constructor(
    readonly path: string,
    private readonly records: Records,
  ) {
    this.folder = dirname(canonical(path));
  }

  /** Opens a catalogue, and makes it unless `create` is false. Needs the package better-sqlite3. */
  static async open(path: string, options: { readonly create?: boolean } = {}): Promise<Catalogue> {
    refuseUnknownKeys(options, new Set(['create']), 'Catalogue.open');
    const [{ openDatabase }, { Records }] = await Promise.all([
      import('../../src/store/catalogue/database.js'),
      import('../../src/store/catalogue/records.js'),
    ]);
    return new Catalogue(path, new Records(path, await openDatabase(path, options.create ?? true)));
  }

  /** Indexes files and folders, or brings their entries up to date. If one file is bad, nothing changes. */
  async add(paths: readonly string[], options: CatalogueAddOptions = {}): Promise<CatalogueChange[]> {
    return this.index(
      findFiles(paths, (name) => GRID_NAME.test(name)),
      [],
      options,
    );
  }

  /** Reads every indexed file again, and drops the entries of those that are gone. */
  async rebuild(options: CatalogueAddOptions = {}): Promise<CatalogueChange[]> {
    const entries = this.find();
    const gone = entries.filter(({ path }) => !existsSync(path));
    return this.index(
      entries.filter((entry) => !gone.includes(entry)).map(({ path }) => ({ path, named: true })),
      gone,
      options,
    );
  }

  /** The entries that meet all conditions; without any, all. */
  find(query: CatalogueQuery = {}): CatalogueEntry[] {
    refuseUnknownKeys(query, QUERY_KEYS, 'A search of the catalogue');
    for (const [key, value] of Object.entries(query)) {
      if (value !== undefined && (TEXT_KEYS.includes(key) ? typeof value !== 'string' : !Number.isFinite(value)))
        throw invalidArgument(`${key} must be ${TEXT_KEYS.includes(key) ? 'text' : 'a number'}, not ${quote(value)}.`);
    }
    const accuracy = query.accuracy === undefined ? undefined : parseAccuracy(query.accuracy);
    if (accuracy?.series !== undefined)
      throw invalidArgument(
        `The catalogue counts both couplings together. Leave ${accuracy.series} out, or ask for powers of them.`,
      );
    return this.entries({ ...query, accuracy: accuracy?.steps });
  }

  /** The stored results of a file or a hash. */
  results(target: string): StoredResult[] {
    const hashes = new Set(this.matching([target]).map(({ hash }) => hash));
    return [...hashes].flatMap((hash) => this.records.results(hash));
  }

  /** Reads each file again: it must have the stored content, and give the stored results. Changes nothing. */
  async verify(options: CatalogueVerifyOptions = {}): Promise<Report> {
    refuseUnknownKeys(options, new Set(['only', 'pdfs', 'rtol', 'atol', 'strict', 'onWarning']), 'Catalogue.verify');
    const { only, onWarning = emitWarning } = options;
    const tolerances = checkTolerances(options);
    const pdfs = new NamedPdfs(onWarning);
    await pdfs.load(options.pdfs ?? []);
    const files: { file: string; checks: Check[] }[] = [];
    for (const entry of only === undefined ? this.find() : this.matching(only))
      files.push({
        file: entry.path,
        checks: await verifyEntry(entry, this.records.results(entry.hash), pdfs, tolerances, onWarning),
      });
    if (files.length === 0)
      files.push({
        file: this.path,
        checks: [{ name: 'entries', status: 'failed', message: 'the catalogue is empty, so nothing is verified' }],
      });
    return toReport(files, options.strict);
  }

  /** Drops the entries of files, folders or hashes. The files stay. */
  remove(targets: readonly string[]): CatalogueChange[] {
    const entries = this.matching(targets);
    this.records.change(
      entries.map(({ path }) => this.stored(path)),
      [],
      [],
    );
    return entries.map((entry) => ({ status: 'removed', entry }));
  }

  close(): void {
    this.records.close();
  }

  private stored(path: string): string {
    return relative(this.folder, path).replaceAll(sep, '/');
  }

  private entries(query: RecordQuery): CatalogueEntry[] {
    return this.records.entries(query).map((entry) => ({ ...entry, path: resolve(this.folder, entry.path) }));
  }

  private matching(targets: readonly string[]): CatalogueEntry[] {
    if (!Array.isArray(targets) || !targets.every((target) => typeof target === 'string' && target !== ''))
      throw invalidArgument(`A list of files, folders or hashes is needed, not ${quote(targets)}.`);
    const all = this.find();
    const found = targets.flatMap((target) => {
      const place = canonical(target);
      const folder = existsSync(place) ? realpathSync(place) : place;
      const byPath = all.filter(({ path }) => path === place || path.startsWith(join(folder, sep)));
      if (byPath.length > 0) return byPath;
      const byHash =
        target.length < SHORTEST_HASH ? [] : all.filter(({ hash }) => hash.startsWith(target.toLowerCase()));
      const hashes = new Set(byHash.map(({ hash }) => hash)).size;
      if (hashes === 1) return byHash;
      throw invalidArgument(
        hashes > 1
          ? `${hashes} hashes in ${this.path} start with ${target}. Give more digits.`
          : `The catalogue ${this.path} has no entry for ${target}. Give a file, a folder, or ${SHORTEST_HASH} or more digits of a hash.`,
      );
    });
    return [...new Set(found)];
  }

  /** The files are read first, so that the transaction is short and other writers hardly wait. */
  private async index(
    files: readonly FoundFile[],
    gone: readonly CatalogueEntry[],
    options: CatalogueAddOptions,
  ): Promise<CatalogueChange[]> {
    refuseUnknownKeys(options, new Set(['pdfs', 'scales', 'onWarning']), 'Adding to the catalogue');
    const { scales, onWarning = emitWarning } = options;
    const pdfs = new NamedPdfs(onWarning);
    const request = { pdfs, chosen: options.pdfs && (await pdfs.load(options.pdfs)), scales, onWarning };
    const changes: CatalogueChange[] = [];
    const results: StoredResult[] = [];
    for (const { path, named } of files) {
      try {
        const value = await readStored(path, { onWarning });
        const entry = entryOf(canonical(path), value);
        const [old] = this.entries({ path: this.stored(entry.path) });
        const before = old === undefined ? [] : this.records.results(old.hash);
        const fresh = await resultsFor(value, entry, before, request);
        results.push(...fresh);
        const { status, largestDifference: moved } = compareResults('', fresh, before, DEFAULT_TOLERANCES);
        const same = firstDifference(old, entry) === undefined && status !== 'failed';
        changes.push(
          old === undefined
            ? { status: 'added', entry }
            : same
              ? { status: 'unchanged', entry }
              : { status: 'changed', entry, moved },
        );
      } catch (error) {
        if (error instanceof ForeignFileError && !named)
          onWarning({ code: 'IGNORED_CONTENT', message: `Not indexed: ${error.message}` });
        else {
          if (error instanceof GridfoldError && !error.message.includes(path))
            error.message = `${path}: ${error.message}`;
          throw error;
        }
      }
    }
    const entries = changes.map(({ entry }) => ({ ...entry, path: this.stored(entry.path) }));
    this.records.change(
      gone.map(({ path }) => this.stored(path)),
      entries,
      results,
    );
    return [...changes, ...gone.map((entry): CatalogueChange => ({ status: 'removed', entry }))];
  }
}
