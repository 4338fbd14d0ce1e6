import * as z from 'zod';
import { corruptFile, FileError } from '../../errors.js';
import { Registry } from '../../grid/registry.js';
import { createTable, type TableArray } from '../../grid/table.js';
import type { WriteOptions } from '../../store/atomic-write.js';
import { OtherKindError } from '../../store/container-kinds.js';
import { concatenate } from '../../store/rows.js';
import { readTableFile, writeTableFile } from '../../store/table-file.js';
import { validate } from '../../validate.js';
import { decodeText } from '../text/decode.js';
import type { MemberFile } from './member-file.js';
import type { SetFiles } from './set-files.js';

// A set as a table. The text of its keys is kept as it was, and each member is an array over (Q², x, parton).

const KIND = 'pdf-set';

const settingsSchema = z.strictObject({
  name: z.string(),
  info: z.string(),
  /** The header of each member's file, and the number of Q² knots in each of its subgrids; null for one that is missing. */
  members: z.array(z.strictObject({ header: z.string(), subgrids: z.array(z.int().min(2)).min(1) }).nullable()),
});

/** `members` holds nothing for one that the set lacks. */
export async function writeCopy(
  files: SetFiles,
  members: readonly (MemberFile | undefined)[],
  path: string,
  options: WriteOptions,
): Promise<void> {
  const axes = new Registry<[string, Float64Array]>();
  const nameOf = (kind: string, nodes: Float64Array): string =>
    axes.items[axes.indexOf(`${kind} ${nodes}`, () => [`${kind} ${axes.items.length}`, nodes])][0];
  const arrays = members.flatMap((member, index): [string, TableArray][] => {
    if (member === undefined) return [];
    const { x, subgrids, pids, values } = member;
    const names = [
      nameOf('q2', concatenate(Float64Array, subgrids)),
      nameOf('x', x),
      nameOf('parton', Float64Array.from(pids)),
    ];
    return [[`member ${index}`, { axes: names, values }]];
  });
  const info = `${files.name}.info`;
  const settings: z.infer<typeof settingsSchema> = {
    name: files.name,
    info: decodeText(files.pathOf(info), files.read(info) as Buffer),
    members: members.map((member) =>
      member ? { header: member.header, subgrids: member.subgrids.map(({ length }) => length) } : null,
    ),
  };
  const provenance = { history: [`copied the LHAPDF set ${files.name}`] };
  await writeTableFile(
    createTable({
      kind: KIND,
      settings,
      axes: Object.fromEntries(axes.items),
      arrays: Object.fromEntries(arrays),
      provenance,
    }),
    path,
    options,
  );
}

const rises = (knots: Float64Array): boolean => knots.every((knot, k) => knot > (k > 0 ? knots[k - 1] : 0));

export async function openCopy(path: string): Promise<SetFiles> {
  const notASet = (holds: string): FileError =>
    new FileError(
      'SET_NOT_FOUND',
      `${path} holds ${holds}, and no PDF set. Give a set, or the copy that "gridfold convert" makes of one.`,
    );
  const table = await readTableFile(path).catch((error: unknown) => {
    throw error instanceof OtherKindError ? notASet('a grid') : error;
  });
  if (table.kind !== KIND) throw notASet(`a table of kind ${table.kind}`);
  const { name, info, members } = validate(settingsSchema, table.settings, (problem) =>
    corruptFile(path, `in the settings, ${problem}`),
  );
  return {
    name,
    pathOf: (file) => `${path}:${file}`,
    read: (file) => (file === `${name}.info` ? Buffer.from(info) : undefined),
    member(index) {
      const array = table.arrays[`member ${index}`];
      const member = members[index];
      if (array === undefined || !member) return undefined;
      const [q2, x, pids] = array.axes.map((axis) => table.axes[axis]);
      let end = 0;
      const subgrids = member.subgrids.map((length) => {
        end += length;
        return q2.subarray(end - length, end);
      });
      const isSound =
        array.axes.length === 3 &&
        array.runs === undefined &&
        end === q2.length &&
        x.length >= 4 &&
        [x, ...subgrids].every(rises);
      if (!isSound) throw corruptFile(path, `the knots of member ${index} do not rise, or do not fit its values`);
      return { header: member.header, x, subgrids, pids: [...pids], values: array.values };
    },
  };
}
