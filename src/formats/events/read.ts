import { FormatError } from '../../errors.js';
import { Pending, peek, readChunks, textChunks } from '../text/chunks.js';
import type { EventFile } from './event.js';
import { openHepMc } from './hepmc.js';
import { openLhe } from './lhe.js';

const HEAD = 2 ** 16;

/** Opens a Les Houches or HepMC 2 or 3 text file, gzipped or not, told by its content. It holds one event at a time. */
export async function readEvents(file: string): Promise<EventFile> {
  const [head, chunks] = await peek(textChunks(readChunks(file)), HEAD);
  const pending = new Pending(file, chunks);
  try {
    await pending.advance(0);
    // The line of the version does not tell the dialect, for HepMC 3 writes both.
    if (head.includes('HepMC::Asciiv3-START')) return await openHepMc(file, 'HepMC3', pending);
    if (head.includes('HepMC::IO_GenEvent-START')) return await openHepMc(file, 'HepMC2', pending);
    if (head.includes('<LesHouchesEvents')) return await openLhe(file, pending);
    const message = `${file} is ${head.length === 0 ? 'empty' : 'neither a Les Houches nor a HepMC text file'}. Check the path.`;
    throw new FormatError('UNKNOWN_FORMAT', message);
  } catch (error) {
    await pending.close();
    throw error;
  }
}
