// Reading from disk. Every failure is a `FileError` that says why in plain words.
import { closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { decode } from './encoding';
import type { Decoded } from './encoding';

const MEBIBYTE = 1 << 20;
export const MAX_SOURCE_BYTES = 8 * MEBIBYTE;
/** A compilation database of a large project is far larger than any source. */
export const MAX_JSON_BYTES = 256 * MEBIBYTE;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'its symbolic links form a loop',
  ENXIO: 'not a regular file',
  ENAMETOOLONG: 'the name is too long',
};

export class FileError extends Error {
  constructor(
    readonly file: string,
    readonly reason: string,
    /** There is no source to miss: it is binary, too large, or a link to nothing. */
    readonly isRefusal = false,
  ) {
    super(`${file}: ${reason}`);
  }

  static from(file: string, error: unknown): FileError {
    if (error instanceof FileError) return error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    return new FileError(file, REASONS[code] ?? message, ['ELOOP', 'ENOENT', 'ENXIO'].includes(code));
  }
}

/** Most files are looked at once, and new memory for each would cost more than reading it. */
let scratch: Buffer | undefined;

/** The bytes hold only until the next file is read. */
export function borrowBytes(file: string, limit = MAX_SOURCE_BYTES): Buffer {
  let descriptor: number | undefined;
  try {
    // Opening a named pipe would otherwise wait for a writer.
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new FileError(file, stats.isDirectory() ? 'it is a folder' : 'not a regular file', true);
    const { size } = stats;
    checkSize(file, size, limit);
    const bytes = size > MEBIBYTE ? Buffer.allocUnsafe(size) : (scratch ??= Buffer.allocUnsafe(MEBIBYTE));
    let length = 0;
    for (let count = 1; count > 0 && length < size; length += count)
      count = readSync(descriptor, bytes, length, size - length, length);
    return bytes.subarray(0, length);
  } catch (error) {
    throw FileError.from(file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function checkSize(file: string, size: number, limit = MAX_SOURCE_BYTES): void {
  if (size > limit) throw new FileError(file, `larger than the limit of ${limit / MEBIBYTE} MiB`, true);
}

export function decodeFile(file: string, bytes: Buffer): Decoded {
  const decoded = decode(bytes);
  if (!decoded) throw new FileError(file, 'a binary file, not text', true);
  return decoded;
}

export function readText(file: string, limit?: number): string {
  return decodeFile(file, borrowBytes(file, limit)).text;
}

export function tryReadText(file: string, limit?: number): string | undefined {
  try {
    return readText(file, limit);
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** The folder, then each of its parents. */
export function* upwardFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) return;
  }
}

/** The path with forward slashes, or undefined when it is not inside the folder. */
export function pathWithin(folder: string, file: string): string | undefined {
  const prefix = folder.endsWith(path.sep) ? folder : folder + path.sep;
  return file.startsWith(prefix) && file !== prefix ? file.slice(prefix.length).replaceAll(path.sep, '/') : undefined;
}

const VULKAN_HEADER_MARK =
  /generated from the Khronos Vulkan XML API Registry|#\s*define\s+VULKAN_(?:CORE_)?H_\s+1|typedef struct VkApplicationInfo\b|string_Vk\w+\(Vk\w+ input_value\)/;
export const HEADER_OPENING = 4096;

/** Told by content, since projects also give names such as `vulkan.h` to their own code. */
export function isVulkanHeader(text: string): boolean {
  return VULKAN_HEADER_MARK.test(text.slice(0, HEADER_OPENING));
}
