import type * as z from 'zod';
import { type CatalogueEntry, entrySchema, type StoredResult, storedResultSchema } from '../../../schemas/catalogue.js';
import { validate } from '../../validate.js';
import { type Database, damagedCatalogue, guarded } from './database.js';

/** Conditions that an entry must all meet. Text matches a part, in any case. */
export interface RecordQuery {
  readonly path?: string;
  /** The hash, or its start. */
  readonly hash?: string;
  readonly kind?: string;
  readonly process?: string;
  readonly observable?: string;
  readonly origin?: string;
  /** In the path, the process, the observable or the description. */
  readonly text?: string;
  /** In GeV, to a part in a thousand. */
  readonly energy?: number;
  /** At least this. */
  readonly accuracy?: number;
  readonly alphas?: number;
  readonly alpha?: number;
}

const contains = (column: string, key: string): string => `instr(lower(${column}), lower(@${key})) > 0`;
const HAS_ORDER =
  'EXISTS (SELECT 1 FROM orders WHERE orders.path = files.path AND alphas = coalesce(@alphas, alphas) AND alpha = coalesce(@alpha, alpha))';

/** The values of a query are only ever bound to these fixed texts. */
const CONDITIONS: Record<keyof RecordQuery, string> = {
  path: 'path = @path',
  hash: "hash >= lower(@hash) AND hash < lower(@hash) || 'g'",
  kind: 'lower(kind) = lower(@kind)',
  process: contains('process', 'process'),
  observable: contains('observable', 'observable'),
  origin: contains('origin', 'origin'),
  text: contains("concat_ws(' ', path, process, observable, description)", 'text'),
  energy: 'energy BETWEEN 0.999 * @energy AND 1.001 * @energy',
  accuracy: 'accuracy >= @accuracy',
  alphas: HAS_ORDER,
  alpha: HAS_ORDER,
};

/** The rows of a catalogue. Paths are as they are stored. */
export class Records {
  /** @internal The published types must not need those of SQLite. */
  constructor(
    private readonly file: string,
    private readonly database: Database,
  ) {}

  entries(query: RecordQuery = {}): CatalogueEntry[] {
    const keys = Object.keys(CONDITIONS) as (keyof RecordQuery)[];
    const where = ['TRUE', ...keys.filter((key) => query[key] !== undefined).map((key) => CONDITIONS[key])].join(
      ' AND ',
    );
    const orders =
      'SELECT json_group_array(json_array(alphas, alpha) ORDER BY alphas + alpha, alpha) FROM orders WHERE orders.path = files.path';
    const parameters = Object.fromEntries(keys.map((key) => [key, query[key] ?? null]));
    return this.rows(
      `SELECT *, (${orders}) AS orders FROM files WHERE ${where} ORDER BY path`,
      parameters,
      entrySchema,
      ['orders'],
    );
  }

  results(hash: string): StoredResult[] {
    const columns = 'hash, pdfs, xi_r AS xiR, xi_f AS xiF, xi_a AS xiA, bin_values AS "values"';
    return this.rows(
      `SELECT ${columns} FROM results WHERE hash = @hash ORDER BY pdfs, rowid`,
      { hash },
      storedResultSchema,
      ['pdfs', 'values'],
    );
  }

  /** One transaction: all of the change is stored, or none. Results go with the last file that has their content. */
  change(removed: readonly string[], entries: readonly CatalogueEntry[], results: readonly StoredResult[]): void {
    const { database } = this;
    const apply = (): void => {
      const remove = database.prepare('DELETE FROM files WHERE path = ?');
      const addFile = database.prepare(
        'INSERT INTO files VALUES (@path, @hash, @kind, @process, @energy, @observable, @origin, @description, @accuracy, @bins, @weights)',
      );
      const addOrder = database.prepare('INSERT INTO orders VALUES (?, ?, ?)');
      const addResult = database.prepare('INSERT OR REPLACE INTO results VALUES (?, ?, ?, ?, ?, ?)');
      for (const path of removed) remove.run(path);
      for (const { orders, ...entry } of entries) {
        remove.run(entry.path);
        addFile.run(entry);
        for (const [alphas, alpha] of orders) addOrder.run(entry.path, alphas, alpha);
      }
      for (const { hash, pdfs, xiR, xiF, xiA, values } of results)
        addResult.run(hash, JSON.stringify(pdfs), xiR, xiF, xiA, JSON.stringify(values));
      database.exec('DELETE FROM results WHERE hash NOT IN (SELECT hash FROM files)');
    };
    guarded(this.file, () => database.transaction(apply).immediate());
  }

  close(): void {
    this.database.close();
  }

  private rows<T>(sql: string, parameters: object, schema: z.ZodType<T>, jsonColumns: readonly string[]): T[] {
    const fail = (problem: string): Error => damagedCatalogue(this.file, `in a row, ${problem}`);
    const parsed = (text: unknown): unknown => {
      try {
        return JSON.parse(String(text));
      } catch {
        return text;
      }
    };
    const rows = guarded(this.file, () => this.database.prepare(sql).all(parameters)) as Record<string, unknown>[];
    return rows.map((row) =>
      validate(schema, { ...row, ...Object.fromEntries(jsonColumns.map((name) => [name, parsed(row[name])])) }, fail),
    );
  }
}
