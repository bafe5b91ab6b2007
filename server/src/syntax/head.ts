// Tells from the tokens before a `{` or `;` what a top-level declaration is, without parsing it.
import { closerOf } from './lexer';
import type { Token } from './lexer';

export type Head =
  | { readonly kind: 'namespace'; readonly path: readonly string[] }
  | { readonly kind: 'record'; readonly name?: string; readonly isTypedef: boolean }
  | { readonly kind: 'function'; readonly name: string; readonly qualifier: readonly string[] }
  | { readonly kind: 'enum' }
  | { readonly kind: 'initializer' };

const NOT_A_FUNCTION = /^(__attribute__|__declspec|alignas|decltype|noexcept|throw|requires|sizeof|return)$/;
const RECORD_KEYWORD = /^(struct|class|union)$/;

export function looksLikeMacro(token: Token | undefined): boolean {
  return token?.kind === 'word' && /^_*[A-Z][A-Z\d_]+$/.test(token.text);
}

/** The index of the `(` that opens a function's parameters, or -1. */
export function parameterListOf(head: readonly Token[]): number {
  let found = -1;
  for (let at = 0; at < head.length; at++) {
    const { text } = head[at] as Token;
    if (found >= 0 && (text === '->' || (text === ':' && head[at - 1]?.kind !== 'string'))) break;
    if (text === '=' && head[at - 1]?.text !== 'operator') found = -1;
    if (text === 'operator') {
      const from = head[at + 1]?.text === '(' ? at + 2 : at + 1;
      return head.findIndex((token, index) => index >= from && token.text === '(');
    }
    if (text !== '(') continue;
    const close = closerOf(head, at);
    if (close < 0) continue;
    const before = head[at - 1];
    const isName = before?.kind === 'word' ? !NOT_A_FUNCTION.test(before.text) : before?.text === '>';
    if (isName && (found < 0 || !looksLikeMacro(before))) found = at;
    at = close;
  }
  return found;
}

/** The index of the token before the template arguments that end at `at`, or `at` when none do. */
function beforeTemplateArguments(head: readonly Token[], at: number): number {
  let depth = 0;
  for (let index = at; index >= 0; index--) {
    const text = head[index]?.text;
    depth += text === '>' ? 1 : text === '>>' ? 2 : text === '<' ? -1 : 0;
    if (depth === 0) return index === at ? at : index - 1;
  }
  return at;
}

function functionHead(head: readonly Token[], open: number): Head {
  const operator = head.findIndex(({ text }) => text === 'operator');
  const nameAt = operator >= 0 ? operator : beforeTemplateArguments(head, open - 1);
  const nameTokens = head.slice(nameAt, operator >= 0 ? open : nameAt + 1);
  let at = nameAt - 1;
  const isDestructor = head[at]?.text === '~';
  if (isDestructor) at--;
  const qualifier: string[] = [];
  for (; head[at]?.text === '::'; at--) {
    at = beforeTemplateArguments(head, at - 1);
    if (head[at]?.kind !== 'word') break;
    qualifier.unshift((head[at] as Token).text);
  }
  return { kind: 'function', name: (isDestructor ? '~' : '') + nameTokens.map(({ text }) => text).join(''), qualifier };
}

function withoutTemplateClauses(head: readonly Token[]): readonly Token[] {
  const at = head.findIndex(({ text }, index) => text === 'template' && head[index + 1]?.text === '<');
  const close = at < 0 ? -1 : closerOf(head, at + 1);
  return close < 0 ? head : withoutTemplateClauses(head.slice(close + 1));
}

/** What the `{` after these tokens opens. */
export function classifyHead(whole: readonly Token[]): Head {
  const head = withoutTemplateClauses(whole);
  const last = head.at(-1);
  const namespace = head.findLastIndex(({ text }) => text === 'namespace');
  const isInName = ({ kind, text }: Token): boolean =>
    text === '::' || (kind === 'word' && text !== 'enum' && !RECORD_KEYWORD.test(text));
  if (namespace >= 0 && head.slice(namespace).every(isInName)) {
    const names = head.slice(namespace + 1).filter(({ kind }) => kind === 'word');
    return { kind: 'namespace', path: names.map(({ text }) => text) };
  }
  if (last?.kind === 'string' && head.at(-2)?.text === 'extern') return { kind: 'namespace', path: [] };

  const open = parameterListOf(head);
  const keyword = head.findLastIndex(({ text }) => RECORD_KEYWORD.test(text) || text === 'enum');
  const isMacroCall = open > keyword && looksLikeMacro(head[open - 1]) && last?.text !== ')';
  const afterParameters = open < 0 ? 0 : closerOf(head, open);
  if (keyword >= 0 && (open < 0 || keyword > afterParameters || isMacroCall)) {
    const rest = head.slice(keyword + 1);
    if (rest.every(({ text }) => text !== '=')) {
      if (head[keyword]?.text === 'enum' || head[keyword - 1]?.text === 'enum') return { kind: 'enum' };
      const end = rest.findIndex(({ text }) => text === ':' || text === '<' || text === 'final');
      const name = (end < 0 ? rest : rest.slice(0, end)).at(-1);
      const isTypedef = head.some(({ text }) => text === 'typedef');
      return { kind: 'record', name: name?.kind === 'word' ? name.text : undefined, isTypedef };
    }
  }
  if (open >= 0) {
    const inMemberInitializers = head.some(({ text }, at) => at > afterParameters && text === ':');
    if (inMemberInitializers && (last?.kind === 'word' || last?.text === '>')) return { kind: 'initializer' };
    return functionHead(head, open);
  }
  // An Objective-C method.
  if (head.some(({ text, startsLine }, at) => startsLine && /^[-+]$/.test(text) && head[at + 1]?.text === '(')) {
    return { kind: 'function', name: '', qualifier: [] };
  }
  return { kind: 'initializer' };
}

/** Every name that a declaration may declare, and a few more. */
export function declaredNames(tokens: readonly Token[]): string[] {
  const names: string[] = [];
  const rest = withoutTemplateClauses(tokens);
  let depth = 0;
  let inInitializer = false;
  rest.forEach(({ kind, text }, at) => {
    if (text === '(' || text === '[') depth++;
    else if (text === ')' || text === ']') depth--;
    else if (depth === 0 && (text === '=' || text === ',')) inInitializer = text === '=';
    else if (depth === 0 && !inInitializer && kind === 'word') {
      const next = rest[at + 1];
      if (!next || looksLikeMacro(next) || /^([;,=[({}:]|__attribute__)$/.test(next.text)) names.push(text);
    }
  });
  return names;
}
