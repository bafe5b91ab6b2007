import fs from 'node:fs';
import path from 'node:path';
import { FileError } from '../workspace/files';

/**
 * Replaces the file in one step, with its permissions, unless it no longer holds `expected`. A link stays a link.
 * @throws FileError, or the system's error
 */
export function replaceFile(file: string, expected: Buffer, bytes: Buffer): void {
  const target = fs.realpathSync(file);
  const { mode, uid, gid } = fs.statSync(target);
  // A rename would replace a read-only file too, but version control such as Perforce marks files so on purpose.
  if ((mode & 0o222) === 0) throw new FileError(file, 'it is read-only');
  fs.accessSync(target, fs.constants.W_OK);

  const temporary = path.join(path.dirname(target), `.vkpass-${process.pid}-${Date.now()}.tmp`);
  try {
    fs.writeFileSync(temporary, bytes, { flag: 'wx', mode: 0o600, flush: true });
    try {
      fs.chownSync(temporary, uid, gid);
    } catch {
      // Only root may give a file away.
    }
    fs.chmodSync(temporary, mode);
    if (!fs.readFileSync(target).equals(expected)) throw new FileError(file, 'it changed while vkpass was running');
    fs.renameSync(temporary, target);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
