import type { ModelSource, Slha } from '../../../../schemas/model-source.js';
import { Complex } from '../../../numerics/complex.js';
import { quote } from '../../../wording.js';
import { ArgumentError, type Call, type FunctionTable, type ModelFunction } from '../formulas.js';
import { Handle, type Scope } from '../slots.js';

/** The bits of the mode of `slhaRead`. */
const KEEP_OLD = 1;
const SKIP_DECAYS = 2;
const SKIP_BLOCKS = 4;

type Block = Slha['blocks'][number];

/** The entry of a block. Between blocks at different scales it is linear in ln Q, and beyond them constant. */
export function slhaValue(slha: Slha, block: string, key: readonly number[], scale = 0): number | undefined {
  return atScale(
    slha,
    block,
    scale,
    ({ entries }) => entries.findLast((each) => each.key.join() === key.join())?.value,
  );
}

/** The number in the place of the `%` word, from the last row that starts as the format does, as in `L1 %lf`. */
function formattedValue({ entries, otherRows = [] }: Block, format: string): number | undefined {
  const pattern = format.trim().split(/\s+/);
  const place = pattern.findIndex((word) => word.startsWith('%'));
  const rows = [...entries.map(({ key, value }) => [...key, value].map(String)), ...otherRows];
  const row = rows.findLast((words) =>
    pattern.every((word, k) =>
      k === place ? Number.isFinite(Number(words[k])) : word === words[k] || Number(word) === Number(words[k]),
    ),
  );
  return row === undefined || place < 0 ? undefined : Number(row[place]);
}

function atScale(
  { blocks }: Slha,
  name: string,
  scale: number,
  pick: (block: Block) => number | undefined,
): number | undefined {
  const byScale = new Map<number, number>();
  for (const block of blocks) {
    const value = block.name === name.toUpperCase() ? pick(block) : undefined;
    if (value !== undefined) byScale.set(block.scale ?? 0, value);
  }
  const points = [...byScale].sort(([a], [b]) => a - b);
  const below = points.findLast(([at]) => at <= scale);
  const above = points.find(([at]) => at > scale);
  if (below === undefined || above === undefined || below[0] === 0) return (below ?? above)?.[1];
  return below[1] + ((above[1] - below[1]) * Math.log(scale / below[0])) / Math.log(above[0] / below[0]);
}

function keyOf(call: Call, [length, ...key]: number[]): number[] {
  if (length === key.length) return key;
  throw new ArgumentError(`${call.name} is told of ${length} keys, and given ${key.length}`);
}

/** The functions that read SLHA data. `readers` lists the constraints so far that call `slhaRead`. */
export function spectrumFunctions(source: ModelSource, readers: readonly number[]): FunctionTable {
  const first = source.spectrum ?? { blocks: [], decays: [] };
  const current = (call: Call): ((scope: Scope) => Slha) => {
    const before = [...readers].reverse();
    for (const slot of before) call.reads.add(slot);
    return (scope) => {
      for (const slot of before) {
        const value = scope.complex(slot);
        if (value instanceof Handle) return value.content;
      }
      return first;
    };
  };
  const entry = (
    least: number,
    read: (call: Call, slha: Slha, block: string, rest: number[]) => number,
  ): ModelFunction => ({
    value: 'real',
    link(call) {
      call.count(least, Infinity);
      const [block, reals, slha] = [call.text(0), call.reals(1), current(call)];
      return (scope) => new Complex(read(call, slha(scope), block, reals(scope)));
    },
  });
  const decay = (read: (found: Slha['decays'][number] | undefined, pdg: number) => number): ModelFunction => ({
    value: 'real',
    link(call) {
      call.count(1);
      const [reals, slha] = [call.reals(), current(call)];
      return (scope) => {
        const [pdg] = reals(scope);
        return new Complex(
          read(
            slha(scope).decays.findLast((each) => Math.abs(each.pdg) === Math.abs(pdg)),
            pdg,
          ),
        );
      };
    },
  });
  const missing = (what: string): never => {
    throw new ArgumentError(
      `the SLHA data hold no ${what}. Give the file with --slha, or put it in the model's folder`,
    );
  };
  return {
    access: {
      link(call) {
        call.count(2);
        const value = new Complex(Object.hasOwn(source.files, call.text(0)) ? 0 : -1);
        return () => value;
      },
    },
    slhaRead: {
      link(call) {
        call.count(2);
        const [name, reals, earlier] = [call.text(0), call.reals(1), current(call)];
        return (scope) => {
          if (!Object.hasOwn(source.files, name)) return new Complex(-1);
          const [mode] = reals(scope);
          const old = mode & KEEP_OLD ? earlier(scope) : { blocks: [], decays: [] };
          // What the caller gave comes last, so that it wins.
          const blocks = [...old.blocks, ...(mode & SKIP_BLOCKS ? [] : source.files[name].blocks), ...first.blocks];
          const decays = [...old.decays, ...(mode & SKIP_DECAYS ? [] : source.files[name].decays), ...first.decays];
          return new Handle<Slha>(0, { blocks, decays });
        };
      },
    },
    slhaVal: entry(3, (call, slha, block, [scale, ...rest]) => {
      const key = keyOf(call, rest);
      return slhaValue(slha, block, key, scale) ?? missing(`entry ${key.join(' ')} in the block ${quote(block)}`);
    }),
    slhaValFormat: {
      value: 'real',
      link(call) {
        call.count(3);
        const [name, scale, format, slha] = [call.text(0), call.formula(1), call.text(2), current(call)];
        return (scope) => {
          const value = atScale(slha(scope), name, scale(scope).re, (block) => formattedValue(block, format));
          return new Complex(value ?? missing(`row ${quote(format)} in the block ${quote(name)}`));
        };
      },
    },
    slhaValExists: entry(2, (call, slha, block, rest) =>
      Number(slhaValue(slha, block, keyOf(call, rest)) !== undefined),
    ),
    slhaDecayExists: decay((found) => found?.channels.length ?? -1),
    slhaWidth: decay((found, pdg) => found?.width ?? missing(`DECAY ${pdg}`)),
  };
}
