import { XMLParser } from 'fast-xml-parser';

export interface Element {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
  /** All text inside, comments aside. */
  readonly text: string;
}

type ParsedNode = Record<string, unknown>;

/** Parses the registry, leaving out whatever belongs only to another API or is disabled. */
export function parseRegistry(xml: string): Element {
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    parseTagValue: false,
    trimValues: false,
  });
  const registry = (parser.parse(xml) as ParsedNode[]).map(toElement).find(({ tag }) => tag === 'registry');
  if (!registry) throw new Error('vk.xml has no <registry> element');
  return registry;
}

function toElement(node: ParsedNode): Element {
  const tag = Object.keys(node).find((key) => key !== ':@') ?? '';
  const attributes = (node[':@'] ?? {}) as Element['attributes'];
  if (tag === '#text') return { tag, attributes, children: [], text: String(node[tag]) };
  const children = (node[tag] as ParsedNode[]).map(toElement).filter(isForVulkan);
  return { tag, attributes, children, text: children.map(({ text }) => text).join('') };
}

function isForVulkan({ tag, attributes }: Element): boolean {
  return tag !== 'comment' && (attributes.api ?? attributes.supported ?? 'vulkan').split(',').includes('vulkan');
}

/** The descendants along a path of tags. */
export function select(element: Element, ...path: string[]): Element[] {
  return path.reduce(
    (elements, tag) => elements.flatMap(({ children }) => children.filter((child) => child.tag === tag)),
    [element],
  );
}

export function childText(element: Element, ...path: string[]): string {
  return select(element, ...path)[0]?.text ?? '';
}

export function nameOf(element: Element): string {
  return element.attributes.name ?? (childText(element, 'name') || childText(element, 'proto', 'name'));
}
