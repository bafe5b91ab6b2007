// What a function calls and writes, as far as its text tells without parsing it.
import type { Chunk } from '../../syntax/split';

const CALLS = /\b\w+\b(?=\s*(?:[(<>;]|\w+\s*[({]))/g;
const WRITES =
  /\b(\w+)\b(?:\[[^\]]*\])*\s*(?:=(?!=|\s*(?:VK_NULL_HANDLE|nullptr|NULL|0|\{\})\s*[;,])|\.(?:push|emplace)_back)|&(?:[\w[\]]+(?:\.|->))*(\w+)|\b(?:swap|exchange)\(([^;]*)/g;

const called = new WeakMap<Chunk, readonly string[]>();
const written = new WeakMap<Chunk, ReadonlySet<string>>();

/** Classes count too, whose constructors it may call. */
export function namesCalledBy(chunk: Chunk): readonly string[] {
  let names = called.get(chunk);
  if (!names) called.set(chunk, (names = [...new Set(chunk.text.slice(chunk.bodyAt).match(CALLS))]));
  return names;
}

/** Whether a function may assign to a name, other than to reset it, or take its address. */
export function mayWrite(chunk: Chunk, name: string): boolean {
  let names = written.get(chunk);
  if (!names) {
    if (!chunk.text.includes(name)) return false;
    const matches = [...chunk.text.matchAll(WRITES)];
    names = new Set(matches.flatMap((match) => match[1] ?? match[2] ?? match[3]?.match(/\w+/g) ?? []));
    written.set(chunk, names);
  }
  return names.has(name);
}
