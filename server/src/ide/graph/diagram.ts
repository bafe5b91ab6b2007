// Subpasses and EXTERNAL as nodes; written, implicit and missing dependencies as edges.
import { implicitDependencies } from '../../model/implicit-dependencies';
import type { Dependency, RenderPass, Subpass } from '../../model/render-pass';
import { EXTERNAL, numberOf, spanOf } from '../../model/values';
import type { Finding } from '../../rules/rule';
import { locate } from '../../syntax/span';
import { isFault } from './faults';
import { bitLabels, bitLines, maskLabels, nameIn, viewMaskLabels } from './labels';
import type { Diagram, GraphEdge, GraphNode, Label } from './types';

type End = 'src' | 'dst';

const UNKNOWN_END = { src: 'unknownSrc', dst: 'unknownDst' } as const;

export function diagramOf(pass: RenderPass, findings: readonly Finding[], mark: (label: Label) => Label): Diagram {
  const written = pass.dependencies.items.map((dependency) => explicitEdge(dependency, findings, mark));
  const edges = [...written, ...implicitEdges(pass), ...missingEdges(findings)];
  const ends = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const subpasses = pass.subpasses.items.map((subpass, place): GraphNode => ({
    id: subpass.index === undefined ? `floating${place}` : nodeId(subpass.index, 'src'),
    kind: 'subpass',
    lines: subpassLines(pass, subpass).map(mark),
    source: locate(subpass.struct.span),
  }));
  const onlyNamed = [...ends]
    .filter((id) => /^s\d+$/.test(id) && !subpasses.some((node) => node.id === id))
    .map((id) => Number(id.slice(1)))
    .sort((a, b) => a - b)
    .map((index) => namedNode(pass, index));
  const unknown = (id: string): GraphNode[] =>
    ends.has(id) ? [{ id, kind: 'unknown', lines: [{ text: 'Subpass ?', style: 'unknown' }] }] : [];
  const nodes = [
    externalNode('before', 'Commands before the pass'),
    ...unknown(UNKNOWN_END.src),
    ...subpasses,
    ...onlyNamed,
    ...unknown(UNKNOWN_END.dst),
    externalNode('after', 'Commands after the pass'),
  ];
  return { nodes, edges };
}

export function subpassLines(pass: RenderPass, { index, struct, viewMask }: Subpass): Label[] {
  const mentions = pass.dependencies.items.flatMap(({ srcSubpass, dstSubpass }) => [srcSubpass, dstSubpass]);
  const name = nameIn(struct, index, mentions);
  const named: Label[] = name && name.toLowerCase() !== 'subpass' ? [{ text: name, style: 'plain' }] : [];
  const title: Label = { text: `Subpass ${index ?? '?'}`, style: 'title', source: locate(struct.span) };
  return [title, ...named, ...viewMaskLabels(viewMask)];
}

function nodeId(subpass: number | undefined, end: End): string {
  if (subpass === undefined) return UNKNOWN_END[end];
  if (subpass === EXTERNAL) return end === 'src' ? 'before' : 'after';
  return `s${subpass}`;
}

function externalNode(id: string, detail: string): GraphNode {
  return { id, kind: 'external', lines: [{ text: 'EXTERNAL', style: 'title', detail }] };
}

/** A subpass that a dependency names and whose description we do not have. */
function namedNode({ subpasses: { length = Infinity } }: RenderPass, index: number): GraphNode {
  const isAbsent = index >= length;
  const remark: Label = isAbsent ? { text: 'does not exist', style: 'faulty' } : { text: 'unknown', style: 'unknown' };
  const title: Label = { text: `Subpass ${index}`, style: 'title' };
  return { id: nodeId(index, 'src'), kind: isAbsent ? 'absent' : 'unknown', lines: [title, remark] };
}

function explicitEdge(dependency: Dependency, findings: readonly Finding[], mark: (label: Label) => Label): GraphEdge {
  const { index, struct, flags, viewOffset } = dependency;
  const src = [...maskLabels(dependency.srcStages, 'stage'), ...maskLabels(dependency.srcAccess, 'access')].map(mark);
  const dst = [...maskLabels(dependency.dstStages, 'stage'), ...maskLabels(dependency.dstAccess, 'access')].map(mark);
  const fault = findings.find((finding) => index !== undefined && finding.edge?.index === index && isFault(finding));
  const words = [`dependency ${index ?? '?'}`, ...bitLines(flags.type, flags.value ?? flags.ones)];
  if (flags.value === undefined) words.push('flags ?');
  if (viewOffset.value !== 0n) words.push(`view offset ${viewOffset.value ?? '?'}`);
  const isPartial = flags.value === undefined || viewOffset.value === undefined;
  const style = fault ? 'faulty' : isPartial ? 'unknown' : 'plain';
  return {
    from: nodeId(numberOf(dependency.srcSubpass), 'src'),
    to: nodeId(numberOf(dependency.dstSubpass), 'dst'),
    kind: 'explicit',
    faulty: fault !== undefined || [...src, ...dst].some((label) => label.style === 'faulty'),
    heading: { text: words.join(' · '), style, detail: fault?.message },
    src,
    dst,
    source: locate(struct.span),
  };
}

function implicitEdges(pass: RenderPass): GraphEdge[] {
  const side = (stages: bigint, access: bigint): Label[] => [
    ...bitLabels('VkPipelineStageFlags2', stages, 'stage'),
    ...(stages ? bitLabels('VkAccessFlags2', access, 'access') : []),
  ];
  return implicitDependencies(pass).map((implicit) => {
    const { src, dst, attachments } = implicit;
    const subject = `${attachments.length === 1 ? 'attachment' : 'attachments'} ${attachments.join(', ')}`;
    const detail = `No dependency is written here, so Vulkan supplies this one for the layout transition of ${subject}.`;
    const first = pass.attachments.indexed[attachments[0] ?? -1];
    return {
      from: nodeId(src, 'src'),
      to: nodeId(dst, 'dst'),
      kind: 'implicit',
      faulty: false,
      heading: { text: `implicit · ${subject}`, style: 'plain', detail },
      src: side(implicit.srcStages, implicit.srcAccess),
      dst: side(implicit.dstStages, implicit.dstAccess),
      source: first && locate(spanOf(src === EXTERNAL ? first.initialLayout : first.finalLayout)),
    };
  });
}

/** One edge for all the findings that ask for the same dependency. */
function missingEdges(findings: readonly Finding[]): GraphEdge[] {
  const edges = new Map<string, GraphEdge>();
  for (const finding of findings) {
    const { edge, code, message, span } = finding;
    if (!edge || edge.index !== undefined) continue;
    const [from, to, faulty] = [nodeId(edge.src, 'src'), nodeId(edge.dst, 'dst'), isFault(finding)];
    const earlier = edges.get(`${from} ${to}`);
    if (earlier && (earlier.faulty || !faulty)) continue;
    const text = `${faulty ? 'missing' : 'may be missing'} · ${code.replace('SYNC-HAZARD-', '')}`;
    const heading: Label = { text, style: faulty ? 'faulty' : 'unknown', detail: message };
    edges.set(`${from} ${to}`, { from, to, kind: 'missing', faulty, heading, src: [], dst: [], source: locate(span) });
  }
  return [...edges.values()];
}
