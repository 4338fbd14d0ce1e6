import type * as z from 'zod';
import { describePath, GridfoldError, SettingError } from './errors.js';
import { nearestName, quote } from './wording.js';

export type KeyPath = readonly PropertyKey[];

function valueAt(value: unknown, path: KeyPath): unknown {
  return path.reduce((inner: unknown, key) => Reflect.get(Object(inner), key), value);
}

function knownKeys(issue: z.core.$ZodRawIssue): string[] {
  return Object.keys(Reflect.get(Object(issue.inst), 'shape') ?? {});
}

const ARTICLES: Record<string, string> = {
  int: 'a whole number',
  array: 'a list',
  tuple: 'a list',
  object: 'keys and values',
  record: 'keys and values',
  string: 'text',
  boolean: 'true or false',
};

/** What a value must be, in the words of someone who types the file. */
function demand(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return `the nearest known one is ${quote(nearestName(issue.keys[0], knownKeys(issue)))}`;
    case 'invalid_type':
      return `it must be ${ARTICLES[issue.expected] ?? `a ${issue.expected}`}`;
    case 'invalid_value':
      return `it must be ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.join(', ')}`;
    case 'too_small':
      if (issue.origin === 'array') return `it needs at least ${issue.minimum} entries`;
      return `it must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'too_big':
      if (issue.origin === 'array') return `it takes at most ${issue.maximum} entries`;
      return `it must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
    default:
      return undefined;
  }
}

/** The fault to report. A misspelt key also shows as a missing one; of a union, the branch that got furthest counts. */
function mainIssue(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return issue;
  const depth = ({ path, code }: z.core.$ZodIssue): number => path.length + (code === 'invalid_type' ? 0 : 0.5);
  const best = issue.errors.map(mainIssue).reduce((a, b) => (depth(b) > depth(a) ? b : a));
  return depth(best) > 0 ? { ...best, path: [...issue.path, ...best.path] } : issue;
}

/** The place of the main fault, and what is said of the key or the value there. */
function faultOf(error: z.ZodError, value: unknown): { path: KeyPath; problem: string; isKey: boolean } {
  const issue = mainIssue(error.issues);
  if (issue.code === 'unrecognized_keys') {
    return { path: [...issue.path, issue.keys[0]], problem: `is unknown; ${issue.message}`, isKey: true };
  }
  const found = valueAt(value, issue.path);
  const state = found === undefined ? 'missing' : found === null ? 'empty' : quote(found);
  return { path: issue.path, problem: `is ${state}; ${issue.message}`, isKey: false };
}

/** The checked value. Otherwise throws what `fail` makes of a sentence on the first fault, and of its place. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, fail: (problem: string, path: KeyPath) => Error): T {
  const result = schema.safeParse(value, { error: demand, jitless: true });
  if (result.success) return result.data;
  const { path, problem, isKey } = faultOf(result.error, value);
  throw fail(`${isKey ? 'the key ' : ''}${path.length > 0 ? describePath(path) : 'the content'} ${problem}`, path);
}

/** The checked settings of a library call, which lie at `place` among all its settings. A fault is a `SettingError`. */
export function checkSettings<T>(schema: z.ZodType<T>, value: unknown, place: SettingError['path'] = []): T {
  const result = schema.safeParse(value, { error: demand, jitless: true });
  if (result.success) return result.data;
  const { path, problem } = faultOf(result.error, value);
  throw new SettingError([...place, ...(path as SettingError['path'])], problem);
}

/** Runs `action`, and turns its complaint into one about the setting at `path`. */
export function aboutSetting<T>(path: SettingError['path'], action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof GridfoldError)) throw error;
    throw new SettingError(path, `cannot be used: ${error.message.replace(/\.$/, '')}`);
  }
}
