// An undecidable `#if` around whole statements is read as a branch, so that the function is parsed and run only once.
import { closes, inventTokens, opens } from './lexer';
import type { Token } from './lexer';

/** Stands for the question in the `if` that takes the place of the `#if`. */
export interface QuestionToken extends Token {
  readonly asks: { readonly question: string; readonly negated: boolean };
}

const ENDS_STATEMENT = /^[;{}]$/;
/** Each level reads all those inside it. */
const MAX_LEVELS = 16;

function nameOf(directive: Token): string {
  return /^#\s*(\w*)/.exec(directive.text)?.[1] ?? '';
}

/** Whether each arm of the conditional at `start` is a run of statements that may as well stand in braces. */
export function holdsStatements(tokens: readonly Token[], start: number, previous: Token | undefined): boolean {
  if (!ENDS_STATEMENT.test(previous?.text ?? '')) return false;
  let [level, depth, last, beforeLast] = [1, 0, ';', ';'];
  let hasStatement = false;
  for (let at = start + 1; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    const { kind, text } = token;
    if (level === 0) {
      if (kind !== 'directive') return text !== 'else' && text !== 'catch';
    } else if (kind === 'directive') {
      const name = nameOf(token);
      if (name === 'include' || level > MAX_LEVELS) return false;
      if (name.startsWith('if')) level++;
      else if (level === 1 && /^(el|endif)/.test(name)) {
        if (depth !== 0 || !ENDS_STATEMENT.test(last) || (last === '}' && !hasStatement)) return false;
        [last, beforeLast] = ['{', ';'];
      }
      if (name === 'endif') level--;
    } else {
      const isLabel = text === 'case' || (text === ':' && ENDS_STATEMENT.test(beforeLast));
      const isFirst = last === '{' || at === start + 1;
      if (depth === 0 && (isLabel || (isFirst && (text === 'else' || text === 'catch')))) return false;
      depth += opens(token) ? 1 : closes(token) ? -1 : 0;
      if (depth < 0) return false;
      hasStatement ||= text === ';';
      [last, beforeLast] = [text, last];
    }
  }
  return false;
}

/** The tokens that open an arm. Without `asks` it is the last one. */
export function openArm(directive: Token, isFirst: boolean, asks?: QuestionToken['asks']): Token[] {
  const invent = (text: string): Token[] => inventTokens(text, directive);
  const test = asks
    ? [...invent('if ('), ...invent('__vkpass_if').map((token) => ({ ...token, asks })), ...invent(')')]
    : [];
  return [...invent(isFirst ? '' : 'else'), ...test, ...invent('{')];
}
