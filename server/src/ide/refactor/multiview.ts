// Removes the multiview struct, whose data version 2 keeps in the subpasses, dependencies and create info.
import type { RenderPass } from '../../model/render-pass';
import type { Draft } from '../fixes/draft';
import { removeStatement, replace } from '../fixes/layout';
import type { Edit } from '../fixes/layout';
import { contains } from '../source-text';
import type { SourceText, TextRange } from '../source-text';
import type { Scope } from './scope';

/** Returns `additions` with the removals among them; undefined when the struct cannot go. */
export function dissolveMultiview(
  draft: Draft,
  scope: Scope,
  passes: readonly RenderPass[],
  additions: readonly Edit[],
): Edit[] | undefined {
  const { source } = draft;
  const [first] = passes;
  if (!first || passes.every(({ multiview }) => !multiview)) return [...additions];
  const [link, ...others] = passes.map(
    ({ struct }) => struct.members.pNext && draft.editable(struct.members.pNext.origin.span),
  );
  const name = link && /^&\s*(\w+)$/.exec(source.slice(link))?.[1];
  if (!link || !name || first.struct.spelling !== 'c' || others.some((other) => other?.start !== link.start))
    return undefined;

  const statements = statementsOf(source, scope, name, (mention) => contains(link, mention));
  if (!statements) return undefined;
  const assignment = first.struct.members.pNext?.origin.assignment;
  const linking =
    assignment?.standsAlone && first.struct.origin.how !== 'uninitialized' && source.statementAround(link.start);
  // The correlation masks take the place of the statement that chained them.
  const heir = linking && additions.find(({ start }) => start === (source.endOfTrailer(linking.end) ?? linking.end));
  const removed = [...statements, ...(linking && !heir ? [linking] : [])];
  const added = additions.map(({ text }) => text).join(' ');

  // The arrays of masks and offsets go too, unless something else reads them.
  const words = new Set(
    statements.flatMap((statement) => source.code.slice(statement.start, statement.end).match(/\w+/g) ?? []),
  );
  for (const word of words) {
    if (word === name || new RegExp(String.raw`(?<![\w.]|->)${word}\b`).test(added)) continue;
    const isRemoved = (mention: TextRange): boolean => statements.some((statement) => contains(statement, mention));
    removed.push(...(statementsOf(source, scope, word, isRemoved) ?? []));
  }
  const nothing = draft.analysis.language === 'cpp' ? 'nullptr' : 'NULL';
  const edits = additions.map((edit) =>
    linking && edit === heir ? replace({ start: linking.start, end: edit.end }, edit.text.trimStart()) : edit,
  );
  const unlinked = linking ? [] : [replace(link, nothing)];
  return [...edits, ...removeAll(source, removed), ...unlinked];
}

/** The local variable's declaration and the statements that fill it; undefined if anything else mentions it. */
function statementsOf(
  source: SourceText,
  scope: Scope,
  name: string,
  isExcused: (mention: TextRange) => boolean,
): TextRange[] | undefined {
  const type = String.raw`(?:(?:static|const|constexpr|struct)\s+)*(?:VkRenderPassMultiviewCreateInfo\w*|u?int32_t|std::\w+<[^;]*>)`;
  const declaration = new RegExp(String.raw`^${type}\s+${name}\s*(\[\w*\])?\s*(=\s*)?(\{[^;]*\}|[^,;{]*);$`);
  const filling = new RegExp(String.raw`^(${name}(\.\w+|\[\d+\])\s*=|(std::)?memset\(&${name}\b)[^;]*;$`);
  const statements = new Map<number, TextRange>();
  let isDeclared = false;
  for (const mention of scope.mentions(name).filter((candidate) => !isExcused(candidate))) {
    const statement = source.blockAround(mention.start) && source.statementAround(mention.start);
    const code = statement ? source.code.slice(statement.start, statement.end) : '';
    const hasEffects = /\+\+|--|\b(?!sizeof|size|data|memset|uint32_t|[A-Z_]+\()\w+\(/.test(code);
    if (!statement || hasEffects || !(declaration.test(code) || filling.test(code))) return undefined;
    isDeclared ||= declaration.test(code);
    statements.set(statement.start, statement);
  }
  return isDeclared ? [...statements.values()] : undefined;
}

/** Neighbouring lines go as one, and take a blank line with them where two would meet. */
function removeAll(source: SourceText, statements: readonly TextRange[]): Edit[] {
  const runs: { start: number; end: number }[] = [];
  for (const statement of [...statements].sort((a, b) => a.start - b.start)) {
    const { start, end } = removeStatement(source, statement);
    const last = runs.at(-1);
    if (last && source.text.slice(last.end, start).trim() === '') last.end = end;
    else runs.push({ start, end });
  }
  return runs.map(({ start, end }) => {
    const followsBlank = /\n\r?\n$/.test(source.text.slice(start - 3, start));
    const isSurrounded = followsBlank && source.text.startsWith(source.lineEnd, end);
    return replace({ start, end: isSurrounded ? end + source.lineEnd.length : end }, '');
  });
}
