import { homedir } from 'node:os';
import { join } from 'node:path';
import { packageFile } from './package-files.js';

/** Where what is compiled on this machine is kept: in the package or, if that cannot be written, in the user's cache. */
export function cacheFolders(): string[] {
  const { GRIDFOLD_CACHE, XDG_CACHE_HOME } = process.env;
  if (GRIDFOLD_CACHE) return [GRIDFOLD_CACHE];
  const folders = [packageFile('.cache')];
  try {
    folders.push(join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'gridfold'));
  } catch {
    // The user of a container may have no home.
  }
  return folders;
}
