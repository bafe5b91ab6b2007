// What a directive says, read once for all the files that include it.
import { tokenize } from './lexer';
import type { Token } from './lexer';
import { parseMacro } from './macros';
import type { Macro } from './macros';

export class Directive {
  readonly name: string;
  /** The macro that is defined or undefined, or the file that is included. */
  readonly subject: string | undefined;
  readonly isAngled: boolean;
  /** What follows the name of a macro that is defined. */
  readonly definition: string | undefined;
  private readonly rest: string;
  private tokens: readonly Token[] | undefined;
  private parsed: Macro | undefined;

  constructor(text: string) {
    const [, name = '', rest = ''] = /^#\s*(\w*)\s*([^]*)/.exec(text) ?? [];
    const isInclude = name === 'include' || name === 'import';
    const isAboutMacro = name === 'define' || name === 'undef';
    this.name = isInclude ? 'include' : name;
    this.rest = rest;
    this.isAngled = rest.startsWith('<');
    this.subject = isInclude ? /^["<]([^">]+)[">]/.exec(rest)?.[1] : isAboutMacro ? /^\w*/.exec(rest)?.[0] : undefined;
    this.definition = name === 'define' ? rest.slice(this.subject?.length) : undefined;
  }

  get macro(): Macro {
    return (this.parsed ??= parseMacro(this.definition ?? ''));
  }

  /** Of `#if` and its kin, as an `#if` would spell it. */
  get condition(): readonly Token[] {
    const operator = this.name.endsWith('ndef') ? '!defined ' : this.name.endsWith('def') ? 'defined ' : '';
    return (this.tokens ??= tokenize(operator + this.rest));
  }
}
