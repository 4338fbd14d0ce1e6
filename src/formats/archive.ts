import { posix } from 'node:path';
import { corruptFile, messageOf } from '../errors.js';
import { readBytes } from '../store/read-file.js';
import { unpack } from './unpack.js';

/** The files of a tar archive by their paths, in pieces. Nothing is written to disk, so those paths can do no harm. */
export async function readArchive(archive: string): Promise<Map<string, Buffer[]>> {
  const { Parser } = await import('tar/parse');
  const bytes = unpack(archive, readBytes(archive));
  const entries = new Map<string, Buffer[]>();
  try {
    await new Promise<void>((done, fail) => {
      const parser = new Parser({
        strict: true,
        onReadEntry(entry): void {
          const chunks: Buffer[] = [];
          if (entry.type.endsWith('File')) entries.set(posix.normalize(entry.path), chunks);
          entry.on('data', (chunk: Buffer) => chunks.push(chunk));
        },
      });
      parser.on('error', fail).on('end', done).end(bytes);
    });
  } catch (cause) {
    throw corruptFile(archive, `it cannot be read as a tar archive (${messageOf(cause)})`, cause);
  }
  return entries;
}
