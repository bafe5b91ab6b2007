import assert from 'node:assert/strict';
import iconv from 'iconv-lite';
import { decode, encode } from '../../server/src/workspace/encoding';

describe('encodings', () => {
  const cases = [
    ['utf8', 'int a; // größe 表\n', false],
    ['utf8', 'int a; // größe\n', true],
    ['utf16le', 'int a; // 表\r\n', true],
    ['utf16be', 'int a; // 表\r\n', true],
    ['utf16le', 'int alpha, beta; // größe\n', false],
    ['utf16be', 'int alpha, beta; // größe\n', false],
    ['windows-1252', 'int a; // größer, détaillé – “so”\n', false],
    ['windows-1252', '/* élan */ int a;\n', false],
    ['windows-1252', '// déjà\nint a;\n', false],
    ['windows-1252', '// téléphone\nint a;\n', false],
    // The last character of each ends in the byte of a backslash.
    ['shift_jis', '// 深度の表\nint a;\n', false],
    ['shift_jis', '// 表\nint a;\n', false],
    ['gbk', '// 渲染通道 淺\nint a;\n', false],
    ['gbk', '/* 颜色附件 */ int a;\n', false],
  ] as const;
  for (const [name, text, addBOM] of cases) {
    it(`reads and writes ${name}${addBOM ? ' with a mark' : ''}: ${text.trim().split('\n')[0]}`, () => {
      const bytes = iconv.encode(text, name, { addBOM });
      const decoded = decode(bytes);
      assert.equal(decoded.text, text);
      assert.deepEqual(encode(decoded), bytes);
    });
  }

  it('keeps the bytes of a code page that it does not know', () => {
    const bytes = Buffer.from('// a\x81 b\x8d \xff\nint a;\n', 'latin1');
    assert.deepEqual(encode(decode(bytes)), bytes);
  });

  it('refuses a binary file, but not a stray zero, or zeros that pad a text', () => {
    const stray = `// \0\n${'int a;\n'.repeat(20)}`;
    assert.equal(decode(Buffer.from(stray)).text, stray);
    assert.equal(decode(Buffer.from('\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0\x03\0>\0', 'latin1')), undefined);
    assert.equal(decode(Buffer.from('int a;\n\0\0')).text, 'int a;\n\0\0');
  });
});
