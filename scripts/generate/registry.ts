import { childText, type Element, nameOf, parseRegistry, select } from './xml';

export interface Constant {
  readonly name: string;
  readonly type: string;
  readonly value: bigint;
}

const FIRST_EXTENSION_VALUE = 1_000_000_000;
const VALUES_PER_EXTENSION = 1000;

/** The parts of vk.xml that some Vulkan version or enabled extension brings, with aliases resolved. */
export class Registry {
  readonly root: Element;
  readonly version: string;
  readonly types = new Map<string, Element>();
  readonly commands = new Map<string, Element>();
  /** Canonical constants in the order of their declaration. */
  readonly constants = new Map<string, Constant>();
  /** From any alias of a type, command or constant to the name that it stands for. */
  readonly aliases = new Map<string, string>();
  /** From a canonical name to its alternative providers, each joined by `+`. */
  private readonly providers = new Map<string, Set<string>>();
  private readonly declaredWithType = new Set<string>();

  constructor(xml: string) {
    this.root = parseRegistry(xml);
    const types = select(this.root, 'types', 'type');
    const commands = select(this.root, 'commands', 'command');
    const define = (name: string): string => types.find((type) => nameOf(type) === name)?.text ?? '';
    const [, major, minor] = /\(0, (\d+), (\d+),/.exec(define('VK_HEADER_VERSION_COMPLETE')) ?? [];
    this.version = `${major}.${minor}.${/\d+$/.exec(define('VK_HEADER_VERSION'))?.[0]}`;

    for (const element of [...types, ...commands]) this.addAlias(element);
    this.readConstants();
    const required = this.readProviders(types);
    for (const type of types) if (required.has(nameOf(type))) this.types.set(nameOf(type), type);
    for (const command of commands) if (required.has(nameOf(command))) this.commands.set(nameOf(command), command);
  }

  /** Core versions and extensions. */
  get owners(): Element[] {
    return [...select(this.root, 'feature'), ...select(this.root, 'extensions', 'extension')];
  }

  canonical(name: string): string {
    const target = this.aliases.get(name);
    return target ? this.canonical(target) : name;
  }

  value(name: string): bigint {
    const constant = this.constants.get(this.canonical(name));
    if (!constant) throw new Error(`vk.xml refers to ${name} but does not define it`);
    return constant.value;
  }

  /** Alternatives joined by commas. An enumerant that no block names comes with its type. */
  providersOf(name: string): string {
    const own = [...(this.providers.get(name) ?? [])];
    const type = this.constants.get(name)?.type;
    const all = type && this.declaredWithType.has(name) ? [...(this.providers.get(type) ?? []), ...own] : own;
    const parts = [...new Set(all)].map((provider) => provider.split('+'));
    const isImplied = (provider: string[]): boolean =>
      parts.some((other) => other.length < provider.length && other.every((part) => provider.includes(part)));
    return parts
      .filter((provider) => !isImplied(provider))
      .map((provider) => provider.join('+'))
      .join(',');
  }

  private addAlias(element: Element): void {
    if (element.attributes.alias) this.aliases.set(nameOf(element), element.attributes.alias);
  }

  private readConstants(): void {
    for (const group of select(this.root, 'enums')) {
      for (const element of select(group, 'enum')) {
        this.addConstant(element, element.attributes.type ?? nameOf(group));
        this.declaredWithType.add(nameOf(element));
      }
    }
    for (const owner of this.owners) {
      for (const element of select(owner, 'require', 'enum')) {
        const type = element.attributes.extends;
        if (type) this.addConstant(element, this.canonical(type), owner.attributes.number);
        else this.addAlias(element);
      }
    }
    this.constants.set('VK_NULL_HANDLE', { name: 'VK_NULL_HANDLE', type: 'uint64_t', value: 0n });
  }

  private addConstant(element: Element, type: string, extensionNumber?: string): void {
    const name = nameOf(element);
    const { alias, value, bitpos, offset, dir, extnumber = extensionNumber } = element.attributes;
    if (alias) this.addAlias(element);
    else if (bitpos) this.constants.set(name, { name, type, value: 1n << BigInt(bitpos) });
    else if (offset) {
      const size = BigInt(FIRST_EXTENSION_VALUE + (Number(extnumber) - 1) * VALUES_PER_EXTENSION + Number(offset));
      this.constants.set(name, { name, type, value: dir === '-' ? -size : size });
    } else if (value && type !== 'float') this.constants.set(name, { name, type, value: parseInteger(value) });
  }

  /** Returns every spelling that is required, directly or by a required type. */
  private readProviders(types: Element[]): Set<string> {
    const required = new Set<string>();
    const typesByName = new Map(types.map((type) => [nameOf(type), type]));
    const provide = (name: string, providers: string[]): void => {
      const canonical = this.canonical(name);
      required.add(name).add(canonical);
      this.providers.set(canonical, new Set([...(this.providers.get(canonical) ?? []), ...providers]));
    };
    for (const owner of this.owners) {
      for (const block of select(owner, 'require')) {
        const providers = providersOfBlock(owner, block);
        for (const item of block.children) {
          if (['type', 'enum', 'command'].includes(item.tag)) provide(nameOf(item), providers);
        }
      }
    }
    // A set visits what is added while it is iterated, so this reaches the types that are only used by others.
    for (const name of required) {
      const type = typesByName.get(name);
      if (!type) continue;
      const members = select(type, 'member').map((member) => childText(member, 'type'));
      for (const used of [type.attributes.requires, type.attributes.bitvalues, childText(type, 'type'), ...members]) {
        if (used && !required.has(used)) provide(used, [...(this.providers.get(this.canonical(name)) ?? [])]);
      }
    }
    return required;
  }
}

/** The alternative conditions under which a `<require>` block of a version or an extension applies. */
export function providersOfBlock(owner: Element, block: Element): string[] {
  const { depends } = block.attributes;
  return alternatives(depends ? `${nameOf(owner)}+(${depends})` : nameOf(owner));
}

/** The registry splits each core version into internal parts; users know only the whole. */
function publicName(owner: string): string {
  return owner.replace(/^VK_[A-Z]+_(VERSION_\d+_\d+)$/, 'VK_$1');
}

/** Multiplies out a `depends` expression. Its `+` and `,` bind equally, from left to right. */
export function alternatives(expression: string): string[] {
  const tokens = expression.match(/[(),+]|[^(),+]+/g) ?? [];
  const operand = (): string[][] => {
    const token = tokens.shift() ?? '';
    return token === '(' ? sequence() : [[publicName(token)]];
  };
  const sequence = (): string[][] => {
    let left = operand();
    for (let operator = tokens.shift(); operator && operator !== ')'; operator = tokens.shift()) {
      const right = operand();
      left = operator === ',' ? [...left, ...right] : left.flatMap((a) => right.map((b) => [...a, ...b]));
    }
    return left;
  };
  return sequence().map((parts) => [...new Set(parts)].join('+'));
}

function parseInteger(text: string): bigint {
  const [, digits, wide] = /^\(~(\d+)U(LL)?\)$/.exec(text) ?? [];
  return digits ? BigInt.asUintN(wide ? 64 : 32, ~BigInt(digits)) : BigInt(text);
}
