import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { renderSpecHtml } from './spec-markup';
import { vuidOwners } from './vuids';

export interface SpecText {
  readonly markdown: string;
  readonly plain: string;
  /** One line of plain text, to be shown wherever the sentence is. */
  readonly credit: string;
}

/** A rule's HTML, and the version of the specification that it is from. */
export interface SpecEntry {
  readonly vuid: string;
  readonly text: string;
  readonly version: string;
}

export const BUNDLED_FILE = 'spec-text.json';

/**
 * The specification's own sentence for an id of render pass code, from the first source that has it.
 * A source is read only when the ones before it lack the id.
 */
export function specText(vuid: string, registryFolder?: string): SpecText | undefined {
  if (!vuidOwners().includes(vuid.split('-')[1] ?? '')) return undefined;
  const files = [...namedSources(registryFolder), join(__dirname, BUNDLED_FILE), ...installedSources()];
  for (const file of files) {
    const entry = cachedEntries(file)?.get(vuid);
    if (!entry) continue;
    const title = `Vulkan ${entry.version && `${entry.version} `}specification`;
    return {
      markdown: renderSpecHtml(entry.text, 'markdown'),
      plain: renderSpecHtml(entry.text, 'plain'),
      credit: `${title}, © The Khronos Group Inc., CC BY 4.0`,
    };
  }
  return undefined;
}

/** The files that the user named: by the setting, then by the environment. */
export function namedSources(registryFolder?: string): string[] {
  return [registryFolder, process.env.VKPASS_REGISTRY].flatMap((folder) => (folder ? validUsageIn(folder) : []));
}

export function installedSources(): string[] {
  return [process.env.VULKAN_SDK, '/usr'].flatMap((prefix) => (prefix ? sourceUnder(prefix) : []));
}

/** Where an SDK or a package with this prefix keeps the file. */
export function sourceUnder(prefix: string): string {
  return validUsageIn(join(prefix, 'share', 'vulkan', 'registry'));
}

function validUsageIn(folder: string): string {
  return join(folder, 'validusage.json');
}

const cache = new Map<string, { stamp: string; entries: Map<string, SpecEntry> }>();

function cachedEntries(file: string): Map<string, SpecEntry> | undefined {
  let stamp: string;
  try {
    const { mtimeMs, size } = statSync(file);
    stamp = `${mtimeMs} ${size}`;
  } catch {
    return undefined;
  }
  if (cache.get(file)?.stamp !== stamp) cache.set(file, { stamp, entries: readSpecEntries(file) });
  return cache.get(file)?.entries;
}

interface ValidUsage {
  'version info'?: { 'api version'?: unknown };
  validation: Record<string, Record<string, Partial<Record<keyof SpecEntry, unknown>>[]> | undefined>;
}

/**
 * Our ids only, so that the rest of the file can be freed. A missing or broken file has none.
 * Old files group an owner's rules by extension and new ones do not; the bundled copy adds a version to each.
 */
export function readSpecEntries(file: string): Map<string, SpecEntry> {
  try {
    const json = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as ValidUsage;
    const rules = vuidOwners().flatMap((owner) => Object.values(json.validation[owner] ?? {}).flat());
    const entries = new Map<string, SpecEntry>();
    for (const { vuid, text, version = json['version info']?.['api version'] } of rules) {
      if (typeof vuid !== 'string' || typeof text !== 'string' || !text.trim()) continue;
      entries.set(vuid, { vuid, text, version: /^[\d.]+$/.exec(String(version))?.[0] ?? '' });
    }
    return entries;
  } catch {
    return new Map();
  }
}
