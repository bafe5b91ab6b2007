// A half-typed line can join the next one into code that parses, but that nobody meant.
import { closes, inventTokens, opens } from './lexer';
import type { Token } from './lexer';

const ASSIGNS_MEMBER = /\w+(?:\s*(?:\.|->)\s*\w+|\[[^\]\n]*\])+\s*[|&]?=(?!=)/y;
const DESIGNATES = /\.\w+\s*=(?!=)/y;

function matchesAt(pattern: RegExp, text: string, { start }: Token): boolean {
  pattern.lastIndex = start;
  return pattern.test(text);
}

function columnOf(text: string, { start }: Token): number {
  return start - text.lastIndexOf('\n', start);
}

/** Ends each such line. One that lacks an operand then fails to parse, and is walled off like any other. */
export function endUnfinishedLines(tokens: readonly Token[], text: string): Token[] {
  const output: Token[] = [];
  const isDesignatedList: boolean[] = [];
  let statement: Token | undefined;
  tokens.forEach((token, at) => {
    const previous = tokens[at - 1];
    const last = previous?.text ?? ';';
    if (last === ';' || last === '{' || last === '}') statement = token;
    else if (previous && statement && token.startsLine && !token.hidden) {
      if (isDesignatedList.at(-1) && last !== ',' && matchesAt(DESIGNATES, text, token)) {
        output.push(...inventTokens(',', previous));
      } else if (
        /^(\.|->|::|[|&]?=|\|)$/.test(last) &&
        matchesAt(ASSIGNS_MEMBER, text, token) &&
        columnOf(text, token) <= columnOf(text, statement)
      ) {
        output.push(...inventTokens(';', previous));
      }
    }
    if (opens(token)) isDesignatedList.push(token.text === '{' && tokens[at + 1]?.text === '.');
    else if (closes(token)) isDesignatedList.pop();
    output.push(token);
  });
  return output;
}
