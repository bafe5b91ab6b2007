// Bytes to text and back, in the encodings that people save source in.
import { isAscii, isUtf8 } from 'node:buffer';

type CodePage = 'shift_jis' | 'gbk' | 'windows-1252';

export interface Encoding {
  readonly name: 'utf8' | 'utf16le' | 'utf16be' | 'latin1' | CodePage;
  /** The byte order mark, which is no part of the text. */
  readonly mark: readonly number[];
}

export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
}

const MARKED: readonly Encoding[] = [
  { name: 'utf8', mark: [0xef, 0xbb, 0xbf] },
  { name: 'utf16le', mark: [0xff, 0xfe] },
  { name: 'utf16be', mark: [0xfe, 0xff] },
];
const SAMPLE_BYTES = 4096;

/** Undefined for bytes that are not text. */
export function decode(bytes: Buffer): Decoded | undefined {
  const encoding = detect(bytes);
  const text = decodeAs(bytes.subarray(encoding.mark.length), encoding.name);
  return isBinary(text.slice(0, SAMPLE_BYTES)) ? undefined : { text, encoding };
}

export function encode({ text, encoding: { name, mark } }: Decoded): Buffer {
  return Buffer.concat([Buffer.from(mark), encodeAs(text, name)]);
}

/** Whether the file's ASCII can be searched for as bytes, where `decode` may have to guess. */
export function hasPlainAscii(bytes: Buffer): boolean {
  return !bytes.subarray(0, SAMPLE_BYTES).includes(0);
}

/** Compilers pass over a stray zero, or zeros that pad a text. */
function isBinary(sample: string): boolean {
  if (!sample.includes('\0')) return false;
  const text = sample.replace(/\0+$/, '');
  // eslint-disable-next-line no-control-regex
  return count(text, /[\0-\x08\x0e-\x1f]/g) > text.length / 100;
}

function detect(bytes: Buffer): Encoding {
  const marked = MARKED.find(({ mark }) => mark.every((byte, index) => bytes[index] === byte));
  if (marked && marked.name !== 'utf8') return marked;
  const mark = marked?.mark ?? [];
  const body = bytes.subarray(mark.length);
  const wide = hasPlainAscii(body) ? undefined : unmarkedUtf16(body);
  return wide ?? { name: isUtf8(body) ? 'utf8' : guessCodePage(body), mark };
}

/** Source is mostly ASCII, so in UTF-16 every other byte is zero. */
function unmarkedUtf16(bytes: Buffer): Encoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeroShare = (parity: number): number =>
    sample.filter((byte, index) => byte === 0 && index % 2 === parity).length / (sample.length / 2);
  const [even, odd] = [zeroShare(0), zeroShare(1)];
  if (Math.max(even, odd) < 0.5 || Math.min(even, odd) > 0.05) return undefined;
  return { name: odd > even ? 'utf16le' : 'utf16be', mark: [] };
}

/** The guess matters: the second byte of a Shift-JIS or GBK character may be a backslash, which would join two lines. */
function guessCodePage(bytes: Buffer): Encoding['name'] {
  const western = (): Encoding['name'] =>
    encodeAs(decodeAs(bytes, 'windows-1252'), 'windows-1252').equals(bytes) ? 'windows-1252' : 'latin1';
  // Accented letters that each stand among plain ones.
  if (!/[\x80-\xbf]|[\xc0-\xff][\\\xc0-\xff]/.test(bytes.toString('latin1'))) return western();
  const japanese = decodeAs(bytes, 'shift_jis');
  // Chinese read as Shift-JIS comes out as half-width katakana, which Japanese comments seldom have.
  const looksChinese = count(japanese, /[\uff61-\uff9f]/g) > count(japanese, /[\u3000-\u9fff]/g);
  if (!looksChinese && looksEastAsian(japanese)) return 'shift_jis';
  if (looksEastAsian(decodeAs(bytes, 'gbk'))) return 'gbk';
  return western();
}

/** An accented letter that was misread as half of a wide character leaves that character alone inside a Latin word. */
function looksEastAsian(text: string): boolean {
  if (text.includes('\ufffd')) return false;
  const inLatinWords = count(text, /(?<=[a-z])[^\0-\x7f](?![^\0-\x7f])|(?<![^\0-\x7f])[^\0-\x7f](?=[a-z])/gi);
  return count(text, /[^\0-\x7f]/g) > 2 * inLatinWords;
}

function count(text: string, pattern: RegExp): number {
  return text.length - text.replace(pattern, '').length;
}

function decodeAs(bytes: Buffer, name: Encoding['name']): string {
  if (name === 'utf8') return bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  if (name === 'utf16le' || name === 'latin1') return bytes.toString(name);
  return codePages().decode(bytes, name, { stripBOM: false });
}

function encodeAs(text: string, name: Encoding['name']): Buffer {
  if (name === 'utf8' || name === 'utf16le' || name === 'latin1') return Buffer.from(text, name);
  return codePages().encode(text, name);
}

function codePages(): typeof import('iconv-lite') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- its tables are large and seldom needed
  return require('iconv-lite');
}
