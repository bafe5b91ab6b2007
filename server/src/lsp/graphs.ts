// The graph of a pass, and the last good one while its code is half typed.
import type { PassGraph } from '../ide/graph';
import { withShownFindings } from '../ide/passes';
import { rangeIn } from '../ide/writes';
import { rangeOf } from './files';
import type { GraphResult } from './protocol';
import type { View } from './session';

export class Graphs {
  private readonly lastGood = new Map<string, { graph: PassGraph; passIndex: number; passCount: number }>();

  async graph({ analysis, diagnostics, document }: View, passIndex: number): Promise<GraphResult | null> {
    const site = analysis.passes[passIndex];
    const passes = analysis.passes.flatMap(({ name, span }) => {
      return { name, range: rangeOf(document, rangeIn(analysis, span) ?? { start: 0, end: 0 }) };
    });
    const last = this.lastGood.get(document.uri);
    // When a pass drops out, the next one moves into its index.
    const hasVanished = !site || (last && passes.length < last.passCount && site.name !== last.graph.name);
    const isBroken = hasVanished || site.hasSyntaxErrors || site.variants.length === 0;
    if (isBroken && last?.passIndex === passIndex) return { graph: last.graph, stale: true, passes };
    if (!site) return null;

    const { graphOf } = await import('../ide/graph');
    const graph = graphOf(withShownFindings(site, diagnostics));
    if (!site.hasSyntaxErrors) this.lastGood.set(document.uri, { graph, passIndex, passCount: passes.length });
    return { graph, stale: false, passes };
  }

  forget(uri: string): void {
    this.lastGood.delete(uri);
  }
}
