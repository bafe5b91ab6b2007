// The text of a dependency that a fix adds.
import type { Version } from '../../model/render-pass';
import { structInfo } from '../../vulkan/structs';
import type { MemberInfo } from '../../vulkan/structs';
import { Spelling, indexConstant, setterOf } from '../spelling';
import { positionalMembers } from './members';

/** A number, names to join with `|`, or ready text. */
export type Members = Readonly<Record<string, number | string | readonly string[]>>;
export type Style = 'designated' | 'positional' | 'setters';

export class NewDependency {
  readonly typeName: string;
  private readonly type: string;

  constructor(
    version: Version,
    private readonly given: Members,
    private readonly spelling: Spelling,
    private readonly isCpp: boolean,
  ) {
    this.type = version === 2 ? 'VkSubpassDependency2' : 'VkSubpassDependency';
    this.typeName = spelling.type(this.type);
  }

  /** The lines of an expression; `typed` names the type, as an argument or an element of `std::array` needs. */
  expression(style: Style, unit: string, typed: boolean): string[] {
    if (style === 'setters') {
      return [`${this.typeName}()`, ...this.needed().map(([name, text]) => `${unit}.${setterOf(name)}(${text})`)];
    }
    const all = new Map(this.all());
    const order = positionalMembers(this.type, this.spelling.isHpp);
    const last = order.findLastIndex((name) => name in this.given || name === 'dependencyFlags');
    const items =
      style === 'designated'
        ? this.needed().map(([name, text]) => `.${name} = ${text}`)
        : order.slice(0, last + 1).map((name) => all.get(name));
    return [typed ? `${this.typeName}{` : '{', ...items.map((item) => `${unit}${item},`), '}'];
  }

  /** `isZeroed`: the object starts from zeros or defaults, so only what differs is assigned. */
  assignments(object: string, isZeroed: boolean): string[] {
    return (isZeroed || this.spelling.isHpp ? this.needed() : this.all()).map(
      ([name, text]) => `${object}.${name} = ${text};`,
    );
  }

  /** Without a style, the members are assigned one by one. */
  declaration(name: string, style: Style | undefined, unit: string, qualifiers = ''): string[] {
    if (!style) return [`${this.typeName} ${name}${this.isCpp ? '{}' : ' = {0}'};`, ...this.assignments(name, true)];
    return wrap(`${qualifiers}${this.typeName} ${name} = `, this.expression(style, unit, false), ';');
  }

  private all(): [name: string, text: string][] {
    return (structInfo(this.type)?.members ?? []).map((member) => [member.name, this.valueOf(member)]);
  }

  private needed(): [name: string, text: string][] {
    return this.all().filter(([name]) => {
      const value = this.given[name];
      if (name === 'sType') return !this.spelling.isHpp;
      return typeof value === 'object'
        ? value.length > 0
        : value !== undefined && (value !== 0 || name.endsWith('Subpass'));
    });
  }

  private valueOf({ name, type }: MemberInfo): string {
    if (name === 'sType') return structInfo(this.type)?.sType ?? '';
    if (name === 'pNext') return this.isCpp ? 'nullptr' : 'NULL';
    const value = this.given[name] ?? 0;
    return (typeof value === 'number' && indexConstant(name, value)) || this.spelling.value(value, type);
  }
}

export function wrap(before: string, lines: readonly string[], after: string): string[] {
  return lines.map((line, index) => (index === 0 ? before : '') + line + (index === lines.length - 1 ? after : ''));
}
