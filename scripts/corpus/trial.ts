// Plants mistakes one at a time, in memory, and sees which are found.
import type { Diagnostic } from '../../server/src/workspace/analysis';
import { prepareParser } from '../../server/src/workspace/analyzer';
import { isVulkanHeader, tryReadText } from '../../server/src/workspace/files';
import { Lines } from '../../server/src/workspace/lines';
import { isWorthChecking } from '../../server/src/workspace/sift';
import { Workspace } from '../../server/src/workspace/workspace';
import { plantsIn, withPlant } from './plants';
import type { Plant } from './plants';

/** A mistake in a header may show only in a file that includes it. */
const MAX_INCLUDERS = 8;

export interface Trial {
  readonly file: string;
  readonly line: number;
  readonly plant: Plant;
  /** `noted` is found, but only as information or a hint. */
  readonly outcome: 'found' | 'noted' | 'missed';
}

/** `matches` picks the files to plant in. */
export async function runTrials(folder: string, matches: (file: string) => boolean = () => true): Promise<Trial[]> {
  await prepareParser();
  const workspace = new Workspace();
  const files = workspace.findSources([folder]);
  const textOf = (file: string): string => tryReadText(file) ?? '';
  const findingsIn = (file: string): readonly Diagnostic[] =>
    isWorthChecking(workspace.textOf(file) ?? '') ? workspace.check(file).diagnostics : [];

  let includes: Map<string, readonly string[]> | undefined;
  const includersOf = async (header: string): Promise<string[]> => {
    if (!includes) {
      includes = new Map();
      for (const file of files.filter((candidate) => isWorthChecking(textOf(candidate)))) {
        includes.set(file, workspace.check(file).analysis.includes);
        await new Promise(setImmediate);
      }
    }
    return [...includes].flatMap(([file, headers]) => (headers.includes(header) ? file : [])).slice(0, MAX_INCLUDERS);
  };

  const trials: Trial[] = [];
  for (const file of files.filter(matches)) {
    const text = textOf(file);
    if (!/AttachmentDescription|AttachmentReference|SubpassDependency/.test(text) || isVulkanHeader(text)) continue;
    const plants = plantsIn(text);
    if (plants.length === 0) continue;
    const readers = [file, ...(/\.(c|cc|cpp|cxx|mm)$/i.test(file) ? [] : await includersOf(file))];
    workspace.open(file, text);
    const before = readers.map(findingsIn);
    const lines = new Lines(text);
    for (const plant of plants) {
      workspace.open(file, withPlant(text, plant));
      let outcome: Trial['outcome'] = 'missed';
      for (const [index, reader] of readers.entries()) {
        if (outcome === 'found') break;
        const news = newFindings(before[index] ?? [], findingsIn(reader)).filter(({ code }) => plant.codes.test(code));
        if (news.length > 0) outcome = news.some(({ severity }) => severity === 'error') ? 'found' : 'noted';
      }
      trials.push({ file, line: lines.positionAt(plant.write.start).line, plant, outcome });
      await new Promise(setImmediate);
    }
    workspace.close(file);
  }
  return trials;
}

/** A finding that was there already does not count, unless it now says something else. */
function newFindings(before: readonly Diagnostic[], after: readonly Diagnostic[]): Diagnostic[] {
  const old = before.map(({ code, message }) => code + message);
  return after.filter(({ code, message }) => {
    const at = old.indexOf(code + message);
    if (at >= 0) old.splice(at, 1);
    return at < 0;
  });
}
