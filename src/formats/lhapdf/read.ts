import { setInfoSchema } from '../../../schemas/pdf-info.js';
import { FileError } from '../../errors.js';
import { Memo } from '../../memo.js';
import type { Pdf } from '../../pdf/pdf.js';
import { PdfSet } from '../../pdf/pdf-set.js';
import { readBytes } from '../../store/read-file.js';
import { emitWarning } from '../../warnings.js';
import { decodeText } from '../text/decode.js';
import { defaultSearchPath, findOnPath, findSet } from './find-set.js';
import { Commons, createMember } from './member.js';
import { type Level, Metadata, parseLevel } from './metadata.js';
import type { PdfSetOptions } from './options.js';
import { memberFileName, readMember } from './set-files.js';

/** Keys of a member that only describe it. */
const LABELS = new Set(['PdfType', 'PdfDesc', 'Format', 'FromMCReplica']);

export async function readLhapdfSet(source: string, options: PdfSetOptions): Promise<PdfSet> {
  const searchPath = options.searchPath ?? defaultSearchPath();
  const { files, member: defaultMember } = await findSet(source, searchPath);
  const { name } = files;
  const infoFile = files.pathOf(`${name}.info`);
  const configuration = findOnPath('lhapdf.conf', searchPath);
  const levelOf = (file: string, bytes: Buffer): Level => parseLevel(file, decodeText(file, bytes));
  const levels = [
    ...(configuration === undefined ? [] : [levelOf(configuration, readBytes(configuration))]),
    levelOf(infoFile, files.read(`${name}.info`) ?? readBytes(infoFile)),
  ];
  const overrides: Level = { keys: options.overrides ?? {}, placeOf: () => `The overrides of ${name}` };
  const metadata = new Metadata(infoFile, [...levels, overrides]);
  const { NumMembers, ErrorType, ErrorConfLevel = 0, DataVersion = 0 } = metadata.read(setInfoSchema);
  if (DataVersion <= 0) {
    const message = `${infoFile} has no positive DataVersion: the set is preliminary, and may differ from the published one.`;
    (options.onWarning ?? emitWarning)({ code: 'PRELIMINARY_SET', message });
  }

  const commons = new Commons();
  const headers = new Memo<Level>(4);
  const load = (index: number): Pdf => {
    const path = files.pathOf(memberFileName(name, index));
    const member = readMember(files, index);
    if (member === undefined) {
      const message = `${path} is missing: it is member ${index} of the ${NumMembers} that ${name} should have. Install the whole set.`;
      throw new FileError('MEMBER_NOT_FOUND', message);
    }
    // Most members have one of two headers, and YAML is slow. A wrong key is then blamed on the first that has it.
    const level = headers.get(member.header, () => parseLevel(path, member.header));
    const physics = JSON.stringify(Object.entries(level.keys).filter(([key]) => !LABELS.has(key)));
    const own = new Metadata(infoFile, [...levels, level, overrides], physics);
    return createMember(`${name}/${index}`, member, own, commons, options.type);
  };
  // Replica sets write -1 for "no level".
  const confidenceLevel = ErrorConfLevel > 0 ? ErrorConfLevel : undefined;
  return new PdfSet({
    name,
    size: NumMembers,
    load,
    errorType: ErrorType,
    confidenceLevel,
    defaultMember,
    info: metadata.keys,
  });
}
