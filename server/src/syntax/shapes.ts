// A parse depends only on the kinds of the tokens, and most statements have a shape that has been parsed before.
import type { Token } from './lexer';
import { parseWords } from './tree-sitter';
import type { Language, PackedTree } from './tree-sitter';

/** The words that either grammar tells from a name. */
export const GRAMMAR_WORDS: ReadonlySet<string> = new Set(
  `FALSE NULL TRUE _Alignas _Alignof _Atomic _Generic _Nonnull _Noreturn __alignof __alignof__ __asm __asm__
  __attribute __attribute__ __based __cdecl __clrcall __declspec __except __extension__ __fastcall __finally
  __forceinline __inline __inline__ __leave __restrict __restrict__ __sptr __stdcall __thiscall __thread __try
  __unaligned __uptr __vectorcall __volatile__ _alignof _unaligned alignas alignof and and_eq asm auto bitand
  bitor bool break case catch char char16_t char32_t char64_t char8_t charptr_t class co_await co_return co_yield
  compl concept const consteval constexpr constinit continue decltype default defined delete do double else enum
  explicit extern false final float for friend goto if inline int int16_t int32_t int64_t int8_t intptr_t long
  max_align_t mutable namespace new noexcept noreturn not not_eq nullptr nullptr_t offsetof operator or or_eq
  override private protected ptrdiff_t public register requires restrict return short signed size_t sizeof ssize_t
  static static_assert struct switch template this thread_local throw true try typedef typename uint16_t uint32_t
  uint64_t uint8_t uintptr_t union unsigned using virtual void volatile while xor xor_eq`.split(/\s+/),
);

/** Words in one shape that is kept, and in all of a language together. */
const KEPT_LENGTH = 400;
const KEPT_WORDS = 200_000;

const shapes = {
  c: { trees: new Map<string, PackedTree | undefined>(), words: 0 },
  cpp: { trees: new Map<string, PackedTree | undefined>(), words: 0 },
};

/** What the parser sees of a token. */
export function spell({ kind, text }: Token): string {
  if (kind === 'word') return GRAMMAR_WORDS.has(text) ? text : 'a';
  if (kind === 'string') return '""';
  if (kind === 'number') return '0';
  // The C++ grammar would read `a < 0 || b >= 2` as an assignment to a template. Operators are read from the tokens.
  return text === '>=' ? '<=' : text;
}

/** Undefined for words with a syntax error. */
export function treeOf(words: readonly string[], language: Language): PackedTree | undefined {
  if (words.length > KEPT_LENGTH) return parseWords(words, language);
  const kept = shapes[language];
  const key = words.join(' ');
  let tree = kept.trees.get(key);
  if (tree || kept.trees.has(key)) return tree;
  if ((kept.words += words.length) > KEPT_WORDS) {
    kept.trees.clear();
    kept.words = words.length;
  }
  kept.trees.set(key, (tree = parseWords(words, language)?.slice()));
  return tree;
}
