// One site for each call in the text, however often and from wherever it was run.
import { locate } from '../../syntax/span';
import type { Span } from '../../syntax/span';
import type { PassSite, PassVariant } from '../analysis';
import { Lines } from '../lines';
import { once } from './once';
import type { Creation } from './verdicts';

export interface SeenCreation {
  readonly creation: Creation;
  readonly hasSyntaxErrors: boolean;
}

const RANK = { none: 0, partial: 1, full: 2 } as const;

export function sitesOf(file: string, text: string, seen: readonly SeenCreation[]): PassSite[] {
  const groups = new Map<number, { span: Span; members: SeenCreation[] }>();
  for (const member of seen) {
    const { event } = member.creation;
    const span = event.span.region.file === file ? event.span : event.entry;
    const group = groups.get(locate(span).start);
    if (group) group.members.push(member);
    else groups.set(locate(span).start, { span, members: [member] });
  }
  const lines = once(() => new Lines(text));
  return [...groups].sort(([a], [b]) => a - b).map(([, { span, members }]) => siteOf(lines, span, members));
}

function siteOf(lines: () => Lines, span: Span, members: readonly SeenCreation[]): PassSite {
  const creations = members.map(({ creation }) => creation);
  const best = creations.reduce((a, b) => (RANK[b.resolved] > RANK[a.resolved] ? b : a));
  return {
    span,
    name: best.event.functionName,
    resolved: best.resolved,
    hasSyntaxErrors: members.some(({ hasSyntaxErrors }) => hasSyntaxErrors),
    get variants(): readonly PassVariant[] {
      // What the callers pass says more than the function alone.
      const called = creations.filter(
        ({ event, resolved }) => event.entry.region !== event.span.region && resolved === best.resolved,
      );
      const shown = called.length > 0 ? called : creations.filter(({ resolved }) => resolved === best.resolved);
      if (shown.length === 1) return (shown[0] as Creation).variants();
      return shown.flatMap(({ event, variants }) =>
        variants().map((variant) => calledFrom(variant, event.entry, lines)),
      );
    },
  };
}

function calledFrom(variant: PassVariant, entry: Span, lines: () => Lines): PassVariant {
  const { start } = locate(entry);
  return {
    pass: variant.pass,
    findings: variant.findings,
    get condition(): string {
      const { line } = lines().positionAt(start);
      return [`called from line ${line}`, variant.condition].filter(Boolean).join(', ');
    },
  };
}
