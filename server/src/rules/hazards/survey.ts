import type { RenderPass } from '../../model/render-pass';
import { timelinesOf } from '../../model/timeline';
import type { Timeline } from '../../model/timeline';
import { hazardsAround } from './around';
import { graphOf } from './graph';
import type { Graph } from './graph';
import type { Hazard } from './hazard';
import { races } from './races';
import { strictHazards, withDoubts } from './strict';
import { hazardsWithin } from './within';

/** All that the create info alone tells about a pass's synchronization. */
export interface Survey {
  readonly graph: Graph;
  readonly timelines: readonly Timeline[];
  readonly hazards: readonly Hazard[];
}

const surveys = new WeakMap<RenderPass, Survey | undefined>();

/** Undefined unless the pass's structure is known and valid. */
export function surveyOf(pass: RenderPass): Survey | undefined {
  if (!surveys.has(pass)) {
    const graph = graphOf(pass);
    const timelines = graph ? pass.attachments.indexed.flatMap(timelinesOf) : [];
    surveys.set(pass, graph && { graph, timelines, hazards: hazardsOf(graph, timelines) });
  }
  return surveys.get(pass);
}

export function hazardsOf(graph: Graph, timelines: readonly Timeline[]): Hazard[] {
  const found = [races, hazardsWithin, hazardsAround].flatMap((find) =>
    timelines.flatMap((timeline) => find(graph, timeline).map((hazard) => withDoubts(graph, hazard))),
  );
  return [...found, ...timelines.flatMap((timeline) => strictHazards(graph, timeline, found))];
}
