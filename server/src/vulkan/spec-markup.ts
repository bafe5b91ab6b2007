// Turns the generated HTML of validusage.json, which uses a dozen tags, into Markdown and into plain text.
import { SPEC_URL } from './vuids';

type Style = 'markdown' | 'plain';
type Node = string | Element;

interface Element {
  readonly tag: string;
  readonly href?: string;
  readonly children: Node[];
}

const REFERENCE_PAGES = 'https://docs.vulkan.org/refpages/latest/refpages/source/';
const WHOLE_SPEC = 'https://registry.khronos.org/vulkan/specs/latest/html/vkspec.html';

/** An anchor does not say which page holds it, but its first word nearly always does. */
const CHAPTER_BY_FIRST_WORD = new Map([
  ...'drawing features formats interfaces limits pipelines primsrast renderpass resources shaders synchronization'
    .split(' ')
    .map((chapter) => [chapter, chapter] as const),
  ['commandbuffers', 'cmdbuffers'],
  ['potential', 'formats'],
  ['subpass', 'renderpass'],
]);

const ENTITIES = new Map(Object.entries({ amp: '&', apos: "'", gt: '>', lt: '<', nbsp: ' ', quot: '"' }));

export function renderSpecHtml(html: string, style: Style): string {
  return renderAll(parse(html), style)
    .replace(/ +\n/g, '\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}

function parse(html: string): Node[] {
  const root: Element = { tag: '', children: [] };
  const open = [root];
  for (const [token, closing, tag] of html.matchAll(/<(\/?)([a-z]+)[^>]*>|[^<]+|</g)) {
    const parent = open.at(-1) ?? root;
    if (!tag) parent.children.push(cleanText(token));
    else if (!closing) {
      const element = { tag, href: /href="#([\w.-]+)"/.exec(token)?.[1], children: [] };
      parent.children.push(element);
      if (tag !== 'br') open.push(element);
    } else if (parent.tag === tag) open.pop();
  }
  return root.children;
}

function cleanText(text: string): string {
  return text
    .replace(/&(#?)(\w+);/g, (entity, numeric: string, name: string) => {
      const code = Number(`0${name}`);
      return numeric && code <= 0x10ffff ? String.fromCodePoint(code) : (ENTITIES.get(name) ?? entity);
    })
    .replace(/\\\((.*?)\\\)/gs, (_, formula: string) => flattenFormula(formula))
    .replace(/\b[pfse]name:(?=\w)/g, '') // Older files leak some of the source's macros.
    .replace(/\{([lr])ceil\}/g, (_, side) => (side === 'l' ? '⌈' : '⌉'))
    .replace(/\{(ExecutionMode|ExecutionModel)\}/g, '$1')
    .replaceAll('{ibit}', '_i_BIT')
    .replace(/\s+/g, ' ');
}

/** The render pass rules use LaTeX only for rounded-up quotients of members. */
function flattenFormula(latex: string): string {
  const group = (term: string): string => (/[+-]/.test(term) ? `(${term})` : term);
  return latex
    .replace(/_\{(\w+)\}/g, '.$1')
    .replace(
      /\\frac\{([^{}]*)\}\{([^{}]*)\}/g,
      (_, above: string, below: string) => `${group(above)} / ${group(below)}`,
    )
    .replace(/\\left|\\right|[{}]/g, '')
    .replaceAll('\\lceil', '⌈')
    .replaceAll('\\rceil', '⌉');
}

function renderAll(nodes: Node[], style: Style): string {
  return nodes.reduce<string>((text, node) => {
    const next = render(node, style);
    return text + (text.endsWith('\n') ? next.replace(/^ +/, '') : next);
  }, '');
}

function render(node: Node, style: Style): string {
  if (typeof node === 'string') return style === 'markdown' ? escapeMarkdown(node) : node;
  if (node.tag === 'code' && style === 'markdown') return renderCode(node);
  const inner = renderAll(node.children, style);
  switch (node.tag) {
    case 'br':
      return '\n\n';
    case 'div':
    case 'p':
    case 'ul':
      return `\n\n${inner.trim()}\n\n`;
    case 'li':
      return `- ${inner.trim().replace(/\n+/g, '\n  ')}\n`;
    case 'sub':
      return `${render('_', style)}${inner}`;
    case 'sup':
      return `^${inner}`;
  }
  if (style === 'plain') return inner;
  if (node.tag === 'strong') return `**${inner}**`;
  if (node.tag === 'em') return `*${inner}*`;
  return node.href ? link(inner, node.href) : inner;
}

/** Markdown has no markup inside code, so a link there goes around it. */
function renderCode(code: Element): string {
  const text = renderAll(code.children, 'plain').replaceAll('`', "'");
  const href = code.children.find((child) => typeof child !== 'string')?.href;
  return href ? link(`\`${text}\``, href) : `\`${text}\``;
}

function link(label: string, anchor: string): string {
  if (/^vk\w+$/i.test(anchor)) return `[${label}](${REFERENCE_PAGES}${anchor}.html)`;
  const chapter = CHAPTER_BY_FIRST_WORD.get(anchor.split('-')[0] ?? '');
  return `[${label}](${chapter ? `${SPEC_URL}chapters/${chapter}.html` : WHOLE_SPEC}#${anchor})`;
}

/** An underscore inside a word is no markup, and stays readable. */
function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*[\]<>&~]|(?<![A-Za-z\d])_|_(?![A-Za-z\d])/g, '\\$&');
}
