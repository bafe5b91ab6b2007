// `vkpass graph`.
import { graphOf, writeGraphs } from '../ide/graph';
import type { PassGraph } from '../ide/graph';
import { withShownFindings } from '../ide/passes';
import type { GraphOptions } from './options';
import { Sources } from './sources';
import { print, Refusal } from './terminal';

export async function graph(path: string, options: GraphOptions): Promise<void> {
  const sources = await Sources.find([path], options);
  const graphs: PassGraph[] = [];
  await sources.forEach(({ file, text }) => {
    const { analysis, diagnostics } = sources.check(file, text);
    const drawable = analysis.passes.filter(({ variants }) => variants.length > 0);
    graphs.push(...drawable.map((site) => graphOf(withShownFindings(site, diagnostics))));
  });
  const [skipped] = sources.skipped.values();
  if (graphs.length === 0)
    throw new Refusal(`${path}: ${skipped?.reason ?? 'it creates no render pass that vkpass can see'}`);
  print(writeGraphs(graphs, options.format));
}
