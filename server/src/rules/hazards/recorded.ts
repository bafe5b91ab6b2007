// Follows images through recorded commands, to prove what the create info alone could only assume.
import { readBarrier } from '../../model/barrier';
import { readBegin } from '../../model/begin';
import type { Begin } from '../../model/begin';
import { handleList, scalarList, structList } from '../../model/list';
import type { Access, MemoryAccess, Timeline } from '../../model/timeline';
import { EXTERNAL, handleAt, is, pointee, scalarAt } from '../../model/values';
import type { Call, Datum, Handle, Scalar, Struct } from '../../model/values';
import { STAGE } from '../../vulkan/sync';
import { arriving, entryGaps, exitsAfter, hazardsBefore, leaving, transferAccess } from './around';
import { codeOf } from './hazard';
import type { Hazard } from './hazard';
import { hazardsOnEveryWay } from './strict';
import { surveyOf } from './survey';
import type { Survey } from './survey';

/** Names for the memory behind an attachment. Two images that share a name are the same; others may be. */
interface Image {
  readonly names: readonly string[];
  readonly handle?: Handle;
}

/** What last happened to an image. */
interface Trail {
  readonly image: Image;
  readonly by: { readonly survey: Survey; readonly timeline: Timeline } | MemoryAccess;
  /** A barrier for something else came since. It makes nothing visible, but it can complete an execution chain. */
  readonly isFenced?: boolean;
}

interface Instance {
  readonly begin: Begin;
  readonly survey: Survey;
  /** Undefined after code out of sight. */
  subpass?: number;
  readonly draws: Map<number, Call>;
}

interface Buffer {
  trails: Trail[];
  instance?: Instance;
  /** Nothing has been recorded yet that could wait for a semaphore's stage. */
  isFresh: boolean;
  /** A pass that was begun while the buffer was fresh. */
  opener?: Survey;
}

type Confirm = (survey: Survey, hazard: Hazard) => void;

const NO_DRAWS = 'the pass draws nothing, as in the recorded commands';
const TRANSFERS = /^vkCmd((Copy|Blit|Resolve)Image|CopyImageToBuffer|CopyBufferToImage|Clear\w+Image)2?$/;
const HARMLESS =
  /^vkCmd(Bind|Set(?!Event)|Push|Dispatch|\w+(Query|QueryPool|Label|Marker|Timestamp)|\w+Buffer2?$|Clear)/;

/** The hazards that one path of commands proves, by the pass whose dependencies must change. */
export function recordedHazards(calls: readonly Call[]): Map<Survey, Hazard[]> {
  const found = new Map<Survey, Hazard[]>();
  const confirm: Confirm = (survey, hazard) => {
    const { timeline, earlier, later } = hazard;
    // Whether a draw writes is up to its pipeline, but a subpass with an input attachment draws in order to read it.
    const happens = earlier.certain && (later.certain || later.operation === 'inputRead');
    if (timeline.mayBeAbsent || !(happens || hazard.needsEveryPath)) return;
    const assumptions = hazard.needsEveryPath ? hazard.assumptions : [];
    found.set(survey, [...(found.get(survey) ?? []), { ...hazard, assumptions }]);
  };
  const buffers = new Map<string, Buffer>();
  // After an earlier submission, the semaphore need not be the swapchain's.
  const firstSubmit = calls.find(({ name }) => name.startsWith('vkQueueSubmit'));
  for (const call of calls) {
    const identity = identityOf(call.args.commandBuffer);
    if (call === firstSubmit) submit(call, buffers, confirm);
    // Another name may stand for the same command buffer.
    for (const [other, buffer] of buffers) {
      if (other !== identity && !HARMLESS.test(call.name)) forget(buffer);
      if (call.name === 'unseen' && buffer.instance) buffer.instance.subpass = undefined;
    }
    if (identity === undefined) continue;
    const isBegun = call.name === 'vkBeginCommandBuffer';
    const buffer = (!isBegun && buffers.get(identity)) || { trails: [], isFresh: isBegun };
    buffers.set(identity, buffer);
    if (!isBegun) record(call, buffer, confirm);
  }
  return found;
}

function identityOf(datum: Datum | undefined): string | undefined {
  return datum?.kind === 'handle' ? datum.identity : undefined;
}

function forget(buffer: Buffer): void {
  buffer.trails = [];
  buffer.isFresh = false;
}

function record(call: Call, buffer: Buffer, confirm: Confirm): void {
  const { name } = call;
  const { instance } = buffer;
  if (name.startsWith('vkCmdBeginRenderPass')) beginPass(call, buffer, confirm);
  else if (name.startsWith('vkCmdEndRenderPass')) endPass(buffer, confirm);
  else if (name.startsWith('vkCmdNextSubpass')) {
    if (instance?.subpass !== undefined) instance.subpass++;
  } else if (name.startsWith('vkCmdDraw')) {
    if (instance?.subpass !== undefined) instance.draws.set(instance.subpass, call);
  } else if (TRANSFERS.test(name)) transfer(call, buffer, confirm);
  else if (name.startsWith('vkCmdPipelineBarrier')) barrier(call, buffer);
  else if (!HARMLESS.test(name)) forget(buffer);
  if (instance && name.startsWith('vkCmdExecute')) instance.subpass = undefined;
}

function beginPass(call: Call, buffer: Buffer, confirm: Confirm): void {
  const begin = readBegin(call);
  const survey = begin?.pass && surveyOf(begin.pass);
  buffer.instance = begin && survey && { begin, survey, subpass: 0, draws: new Map() };
  if (!begin || !survey) return forget(buffer);
  if (buffer.isFresh) buffer.opener = survey;
  buffer.isFresh = false;
  for (const timeline of survey.timelines) {
    const image = imageAt(begin, timeline);
    for (const trail of buffer.trails) {
      if (!trail.isFenced && isSame(trail.image, image)) handOver(trail, { survey, timeline }, call, confirm);
    }
  }
  // External dependencies are barriers for every image, not only for the pass's own.
  const isBarrier = survey.graph.links.some((link) => link.dependency && [link.src, link.dst].includes(EXTERNAL));
  const isUsed = ({ image }: Trail): boolean => survey.timelines.some((used) => isSame(image, imageAt(begin, used)));
  buffer.trails = isBarrier ? [] : buffer.trails.filter((trail) => !isUsed(trail));
}

function handOver({ by }: Trail, next: { survey: Survey; timeline: Timeline }, call: Call, confirm: Confirm): void {
  const { survey, timeline } = next;
  const previous = 'survey' in by ? by : undefined;
  if (previous && previous.timeline.aspect !== timeline.aspect) return;
  const witness = { at: call.span, message: 'This begins a pass on the same image, with no barrier before it.' };
  for (const earlier of 'survey' in by ? leaving(by.timeline) : [by]) {
    for (const later of arriving(timeline)) {
      if (!later.certain || (!earlier.writes && !later.writes)) continue;
      // Two transitions run in submission order, and the layer takes two attachment accesses to do so too.
      if (previous && isTransition(earlier) === isTransition(later)) continue;
      // The dependencies of the subpasses before the first user may carry a chain to it.
      if (previous && !isTransition(later) && later.subpass > 0) continue;
      const gaps = entryGaps(survey.graph, earlier, previous ? exitsAfter(previous.survey.graph, earlier) : [], later);
      if (gaps?.length === 0) continue;
      if (previous && later.operation !== 'transition') {
        const outside = { ...later, subpass: EXTERNAL };
        const foreign = { access: outside, owner: 'the next pass' };
        for (const hazard of hazardsBefore(previous.survey.graph, previous.timeline, outside)) {
          confirm(previous.survey, { ...hazard, foreign, witness });
        }
      } else if (gaps) {
        const foreign = previous && { access: earlier, owner: 'the pass before' };
        const code = codeOf(earlier, later);
        confirm(survey, { code, timeline, earlier, later, gaps, foreign, witness, assumptions: [] });
      }
    }
  }
}

function isTransition({ operation }: Access): boolean {
  return operation === 'transition';
}

function endPass(buffer: Buffer, confirm: Confirm): void {
  if (!buffer.instance) return forget(buffer);
  const { begin, survey, subpass, draws } = buffer.instance;
  buffer.instance = undefined;
  for (const timeline of survey.timelines) {
    if (!timeline.mayBeAbsent) buffer.trails.push({ image: imageAt(begin, timeline), by: { survey, timeline } });
  }
  for (const hazard of survey.hazards) {
    const draw = draws.get(hazard.later.subpass);
    if (draw && !hazard.foreign && hazard.assumptions.length === 1 && hazard.later.operation === 'inputRead') {
      confirm(survey, { ...hazard, witness: { at: draw.span, message: 'The subpass draws here.' } });
    }
  }
  if (subpass === undefined || draws.size > 0) return;
  for (const timeline of survey.timelines) {
    const bare = hazardsOnEveryWay(['draw', 'test', 'inputRead'], NO_DRAWS, survey.graph, timeline);
    for (const hazard of bare) confirm(survey, { ...hazard, needsEveryPath: true });
  }
}

function transfer(call: Call, buffer: Buffer, confirm: Confirm): void {
  const info = call.name.endsWith('2') ? Object.values(call.args).map(pointee).find(Boolean) : undefined;
  const { srcImage, dstImage, image } = info?.members ?? call.args;
  const witness = { at: call.span, message: 'This uses the image, with no barrier before it.' };
  for (const [handle, operation] of [
    [srcImage, 'transferRead'],
    [dstImage ?? image, 'transferWrite'],
  ] as const) {
    if (handle?.kind !== 'handle') continue;
    const target = { names: wholeImageNames(handle), handle };
    const access = transferAccess(operation, call.span);
    for (const { by } of buffer.trails.filter((trail) => isSame(trail.image, target))) {
      if (!('survey' in by)) continue;
      for (const hazard of hazardsBefore(by.survey.graph, by.timeline, access)) {
        confirm(by.survey, { ...hazard, witness });
      }
    }
    buffer.trails = [...buffer.trails.filter((trail) => !isSame(trail.image, target)), { image: target, by: access }];
  }
}

function barrier(call: Call, buffer: Buffer): void {
  const holder = pointee(call.args.pDependencyInfo) ?? { members: call.args };
  const images = readBarrier(call)?.images;
  const isPlain =
    images &&
    is(scalarAt(holder, 'memoryBarrierCount'), 0) &&
    is(scalarAt(holder, 'imageMemoryBarrierCount'), images.length);
  const isUntouched = ({ image: { handle }, by }: Trail): boolean =>
    // After a read, an execution dependency is all that it takes.
    ('survey' in by ? leaving(by.timeline) : [by]).every(({ writes }) => writes) &&
    (images ?? []).every((other) => areDistinct(handleAt(other, 'image'), handle));
  buffer.trails = isPlain ? buffer.trails.filter(isUntouched).map((trail) => ({ ...trail, isFenced: true })) : [];
  buffer.isFresh = false;
}

/** One command buffer, behind one semaphore that is awaited at color output. */
function submit(call: Call, buffers: ReadonlyMap<string, Buffer>, confirm: Confirm): void {
  const info = is(call.args.submitCount as Scalar, 1) ? pointee(call.args.pSubmits) : undefined;
  const [stages, commands] = info ? waitsAndCommands(info) : [];
  const opener = buffers.get(identityOf(commands) ?? '')?.opener;
  if (!opener || !is(stages, STAGE.COLOR_ATTACHMENT_OUTPUT)) return;
  const witness = { at: call.span, message: 'This waits for its semaphore only at color attachment output.' };
  for (const hazard of opener.hazards) {
    if (hazard.earlier.operation === 'acquire') confirm(opener, { ...hazard, witness });
  }
}

function waitsAndCommands(info: Struct): [stages?: Scalar, commandBuffer?: Datum] {
  const only = <Item>(list: { length?: number; indexed: readonly Item[] }): Item | undefined =>
    list.length === 1 ? list.indexed[0] : undefined;
  if (info.type === 'VkSubmitInfo') {
    return [
      only(scalarList(info, 'waitSemaphoreCount', 'pWaitDstStageMask')),
      only(handleList(info, 'commandBufferCount', 'pCommandBuffers', (handle) => handle)),
    ];
  }
  return [
    only(structList(info, 'waitSemaphoreInfoCount', 'pWaitSemaphoreInfos', (wait) => scalarAt(wait, 'stageMask'))),
    only(structList(info, 'commandBufferInfoCount', 'pCommandBufferInfos', (one) => handleAt(one, 'commandBuffer'))),
  ];
}

function imageAt({ slots, framebuffer, framebufferHandle, lateViews }: Begin, { attachment }: Timeline): Image {
  const view = slots.find(({ description }) => description === attachment)?.view?.handle;
  const handle = view?.createInfo && handleAt(view.createInfo, 'image');
  const holdsViews = !lateViews && framebuffer?.imageless !== true && framebufferHandle.identity !== undefined;
  const names = [
    ...(holdsViews ? [`attachment ${attachment.index} of ${framebufferHandle.identity}`] : []),
    ...(view?.identity === undefined ? [] : [`view ${view.identity}`]),
    ...(handle ? wholeImageNames(handle) : []),
  ];
  return { names, handle };
}

/** Two uses of an image with several levels or layers may not overlap. */
function wholeImageNames({ identity, createInfo }: Handle): string[] {
  const isSingle = createInfo && ['mipLevels', 'arrayLayers'].every((member) => is(scalarAt(createInfo, member), 1));
  return isSingle && identity !== undefined ? [`image ${identity}`] : [];
}

function isSame(a: Image, b: Image): boolean {
  return a.names.some((name) => b.names.includes(name));
}

function areDistinct(a: Handle, b: Handle | undefined): boolean {
  return a.state === 'live' && b?.state === 'live' && a.identity !== b.identity;
}
