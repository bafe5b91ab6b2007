import assert from 'node:assert/strict';
import { create, indicesIn, reads } from './reading';

const ONE = create('&r', 1);
const TWO = create('r', 2);

describe('reading through the preprocessor', () => {
  reads([
    ['pasting', '4', `Ref r = SLOT(4); ${ONE}`, '#define SLOT(n) { n ## u, VK_IMAGE_LAYOUT_ ## GENERAL }'],
    ['variadic macros', '1,2', `LIST(r, {1}, {2}); ${TWO}`, '#define LIST(name, ...) Ref name[] = {__VA_ARGS__}'],
    [
      'a macro that declares',
      '0,0',
      `CLEARED(Ref, r, 2); ${TWO}`,
      '#define CLEARED(T, v, n) T v[n]; memset(v, 0, sizeof(v))',
    ],
    ['a count macro out of sight', '1,2', `Ref r[] = {{1}, {2}}; ${create('r', 'GFX_ARRAY_SIZE(r)')}`],
    ['a macro out of sight that may write', '?', `Ref r{1}; RESET(r); ${ONE}`],
    ['#if 0', '1', `Ref r{1};\n#if 0\nr.attachment = 2; it's {\n#endif\n${ONE}`],
    [
      'a decided #if',
      '2',
      `Ref r{1};\n#if LEVEL > 1 && defined(LEVEL)\nr.attachment = 2;\n#endif\n${ONE}`,
      '#define LEVEL 2',
    ],
    [
      'an undecided #if, twice',
      '0,0 | 1,2',
      `Ref r[2] = {};\n#ifdef X\nr[0].attachment = 1;\n#endif\n#ifndef X\n#else\nr[1].attachment = 2;\n#endif\n${TWO}`,
    ],
    [
      '#elif',
      '1 | 2 | 3',
      `Ref r;\n#if A\nr.attachment = 1;\n#elif 0\nr.attachment = 9;\n#elif B\nr.attachment = 2;\n#else\nr.attachment = 3;\n#endif\n${ONE}`,
    ],
    ['a declaration in each arm', '2 | 3', `\n#ifdef X\nRef r{1};\n#else\nRef r{2};\n#endif\nr.attachment++; ${ONE}`],
    [
      '#if in an initializer',
      '1 | 1,2',
      `Ref r[] = {\n{1},\n#ifdef X\n{2},\n#endif\n}; ${create('r', 'std::size(r)')}`,
    ],
    [
      '#if around the head of an if',
      '1 | 2',
      `Ref r{1};\n#ifdef X\nif (a) {\n#else\nif (false) {\n#endif\nr.attachment = 2; } ${ONE}`,
    ],
    [
      '#if before an else',
      '1 | 2',
      `Ref r{1};\n#ifdef X\nif (a) { }\n#else\nif (b) { }\n#endif\nelse r.attachment = 2; ${ONE}`,
    ],
    [
      'more #ifs than readings',
      '1 | 2',
      `Ref r{1};\n${Array.from({ length: 40 }, (_, at) => `#ifdef X${at}\nnote(${at});\n#endif\n`).join('')}#if LAST\nr.attachment = 2;\n#endif\n${ONE}`,
    ],
    ['an attribute macro in a declaration', '1', `int MAYBE_UNUSED err; Ref r{1}; ${ONE}`],
    ['a statement that does not parse', '?,2', `Ref x{1}, y{2}; x.attachment = + ; Ref r[] = {x, y}; ${TWO}`],
  ]);

  reads([
    ['a designator before its comma is typed', '?', `Ref r = {\n.attachment = SLO\n.layout = 2,\n}; ${ONE}`],
    [
      'an assignment without its value',
      '?,5',
      `Ref x{1}, y{2};\nx.attachment =\ny.attachment = 5;\nRef r[] = {x, y}; ${TWO}`,
    ],
    ['a chained assignment', '5,5', `Ref r[2] = {};\nr[0].attachment =\n  r[1].attachment = 5;\n${TWO}`],
  ]);

  it('reads a function with export macros', () => {
    assert.equal(indicesIn(`GFX_API void GFX_CALL f(int a) GFX_NOEXCEPT { VkAttachmentReference r{1}; ${ONE} }`), '1');
  });
  it('takes defines from the options', () => {
    assert.equal(indicesIn(`void f() { VkAttachmentReference r{SLOT}; ${ONE} }`, { defines: { SLOT: '6' } }), '6');
  });
});
