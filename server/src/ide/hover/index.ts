// What to say about the text under the pointer. Outside render pass code: nothing.

import { hppConstant } from '../../vulkan/hpp';
import { typeInfo } from '../../vulkan/types';
import type { Analysis, Diagnostic } from '../../workspace/analysis';
import { CODE_PATTERN, explain, explainCode, explanationMarkdown, findingMarkdown } from '../explain';
import { dependenciesNear } from '../passes';
import { sourceOf } from '../source-text';
import type { SourceText, TextRange } from '../source-text';
import { Spelling } from '../spelling';
import { feedersOf, isStructAt, rangeIn, touches, writesNear } from '../writes';
import type { Write } from '../writes';
import { memberMarkdown } from './member';
import { bitMarkdown, dependencySentence } from './synchronization';

export interface Hover {
  readonly markdown: string;
  readonly range: TextRange;
}

export interface HoverOptions {
  /** A folder with the specification's text. */
  readonly registry?: string;
  /** The editor puts a finding's message into the hover by itself. */
  readonly showsMessages?: boolean;
}

const MOST_SENTENCES = 3;

/** `diagnostics` are those that the user sees. */
export function hoverAt(
  analysis: Analysis,
  diagnostics: readonly Diagnostic[],
  offset: number,
  { registry, showsMessages }: HoverOptions = {},
): Hover | undefined {
  const source = sourceOf(analysis);
  const mention = matchAt(source, offset, CODE_PATTERN);
  const [mentioned] = mention && !source.isCode(mention.start) ? explain(source.slice(mention), registry) : [];
  if (mention && mentioned) return { markdown: explanationMarkdown(mentioned), range: mention };

  const findings = diagnostics.filter(({ entry, span }) => {
    const range = rangeIn(analysis, entry ?? span);
    return range && touches(range, offset);
  });
  const word = matchAt(source, offset, /\w+/g);
  const sections = [
    ...new Set(
      findings.map(({ code, message }) =>
        findingMarkdown(explainCode(code, registry), showsMessages ? undefined : message),
      ),
    ),
    ...(source.isCode(offset) ? aboutCode(analysis, offset, word, registry) : []),
  ].filter((section) => section !== undefined);
  if (sections.length === 0) return undefined;
  return { markdown: sections.join('\n\n---\n\n'), range: word ?? { start: offset, end: offset + 1 } };
}

function aboutCode(
  analysis: Analysis,
  offset: number,
  word: TextRange | undefined,
  registry?: string,
): (string | undefined)[] {
  const near = writesNear(analysis, { start: offset, end: offset });
  const writes = innermost(near, offset);
  const owners = new Set(writes.map(({ sighting }) => sighting.struct));
  const dependencies = dependenciesNear(analysis, { start: offset, end: offset }).filter(
    ({ struct, barrier }) =>
      owners.has(struct) || (barrier && owners.has(barrier)) || isStructAt(analysis, struct, offset),
  );
  const sentences = [...new Set(dependencies.map(dependencySentence))].slice(0, MOST_SENTENCES);
  const mask = near.find(
    ({ datum, origin }) =>
      datum.kind === 'scalar' && feedersOf(analysis, origin).some((range) => touches(range, offset)),
  )?.datum;
  let bit: string | undefined;
  if (word && mask?.kind === 'scalar') {
    const name = sourceOf(analysis).slice(word);
    const cName = hppConstant(typeInfo(mask.type)?.enumType?.slice('Vk'.length) ?? '', name);
    bit = bitMarkdown(cName ?? name, new Spelling(cName !== undefined));
  }
  return [bit, memberMarkdown(writes, registry), sentences.join('\n\n') || undefined];
}

/** The writes of the one member whose name or value is nearest around the offset. */
function innermost(writes: readonly Write[], offset: number): Write[] {
  const width = ({ label, value }: Write): number => {
    if (label && touches(label, offset)) return 0;
    return touches(value, offset) ? value.end - value.start : Infinity;
  };
  const hits = writes.filter((write) => width(write) < Infinity).sort((a, b) => width(a) - width(b));
  // Of a count and a pointer that come from one argument, the pointer says more.
  const best = hits.findLast((write) => hits[0] && width(write) === width(hits[0]));
  if (!best) return [];
  const isBlock = best.datum.kind !== 'scalar' && width(best) > 0 && best.origin.expression?.kind !== 'name';
  const isNested =
    isBlock &&
    writes.some((other) => other !== best && best.value.start < other.value.start && other.value.end < best.value.end);
  if (isNested) return [];
  return writes.filter(
    ({ member, value, label }) =>
      member === best.member && (best.label ? label?.start === best.label.start : value.start === best.value.start),
  );
}

function matchAt(source: SourceText, offset: number, pattern: RegExp): TextRange | undefined {
  const lineStart = source.startOfLine(offset);
  return [...source.text.slice(lineStart, source.endOfLine(offset)).matchAll(pattern)]
    .map((match) => ({ start: lineStart + match.index, end: lineStart + match.index + match[0].length }))
    .find((range) => touches(range, offset));
}
