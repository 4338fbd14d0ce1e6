// apache-arrow trusts the lengths of the lists in a file's FlatBuffers: one wrong bit makes it run out of memory.

/** The fields of a table that lead to lists, by their number: a table, a list of tables, or the bytes of a plain item. */
interface Shape {
  [field: number]: Shape | [Shape] | number;
}

const KEY_VALUES: [Shape] = [{}];
const FIELD: Shape = { 6: KEY_VALUES };
FIELD[5] = [FIELD];
const SCHEMA: Shape = { 1: [FIELD], 2: KEY_VALUES };
const BATCH: Shape = { 1: 16, 2: 16, 4: 8 };
const BLOCK_BYTES = 24;
const FOOTER: Shape = { 1: SCHEMA, 2: BLOCK_BYTES, 3: BLOCK_BYTES, 4: KEY_VALUES };
/** By the type of a message. */
const HEADERS: readonly Shape[] = [{}, SCHEMA, { 1: BATCH }, BATCH];

const follow = (bytes: Buffer, at: number): number => at + bytes.readUInt32LE(at);

function fieldOf(bytes: Buffer, table: number, field: number): number | undefined {
  const directory = table - bytes.readInt32LE(table);
  const entry = 4 + 2 * field;
  const offset = entry < bytes.readUInt16LE(directory) ? bytes.readUInt16LE(directory + entry) : 0;
  return offset === 0 ? undefined : table + offset;
}

/** The place of each item of the list in a field. */
function itemsOf(bytes: Buffer, table: number, field: number, itemBytes: number): number[] {
  const at = fieldOf(bytes, table, field);
  if (at === undefined) return [];
  const list = follow(bytes, at);
  const count = bytes.readUInt32LE(list);
  if (list + 4 + count * itemBytes > bytes.length) throw new Error(`a list of ${count} items leaves its message`);
  return Array.from({ length: count }, (_, k) => list + 4 + k * itemBytes);
}

function checkTable(bytes: Buffer, table: number, shape: Shape): void {
  for (const field of Object.keys(shape).map(Number)) {
    const inner = shape[field];
    const at = fieldOf(bytes, table, field);
    if (typeof inner === 'number') itemsOf(bytes, table, field, inner);
    else if (Array.isArray(inner))
      for (const item of itemsOf(bytes, table, field, 4)) checkTable(bytes, follow(bytes, item), inner[0]);
    else if (at !== undefined) checkTable(bytes, follow(bytes, at), inner);
  }
}

/** Gives the message without its prefix. */
export function checkMessage(file: Buffer, offset: number): Buffer {
  const start = offset + (file.readInt32LE(offset) === -1 ? 8 : 4);
  const message = file.subarray(start, start + file.readUInt32LE(start - 4));
  const root = follow(message, 0);
  const type = fieldOf(message, root, 1);
  checkTable(message, root, { 2: (type !== undefined && HEADERS[message[type]]) || {}, 4: KEY_VALUES });
  return message;
}

export function checkFooter(footer: Buffer): void {
  checkTable(footer, follow(footer, 0), FOOTER);
}

/** Throws unless every list in the footer and in the messages of an Arrow file lies inside them. */
export function checkArrowBounds(file: Buffer): void {
  const end = file.length - 10;
  const length = file.readUInt32LE(end);
  if (length > end) throw new Error(`its footer claims ${length} bytes`);
  const footer = file.subarray(end - length, end);
  const root = follow(footer, 0);
  checkFooter(footer);
  for (const block of [2, 3].flatMap((field) => itemsOf(footer, root, field, BLOCK_BYTES)))
    checkMessage(file, Number(footer.readBigInt64LE(block)));
}
