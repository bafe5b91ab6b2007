import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  BUNDLED_FILE,
  installedSources,
  namedSources,
  readSpecEntries,
  sourceUnder,
  type SpecEntry,
} from '../server/src/vulkan/spec-text';
import { specLink, vuidOwners, vuidsOf } from '../server/src/vulkan/vuids';

export const NOTICE_FILE = 'spec-text.NOTICE.txt';
const DOWNLOAD_TIMEOUT_MS = 60_000;

export interface SpecSources {
  readonly files: readonly string[];
  readonly lastResort: () => SpecEntry[];
}

/** Writes the text of our ids, and its notice, beside the bundles. Returns one line for the build to print. */
export function bundleSpecText(
  outFolder: string,
  sources: SpecSources = { files: [...namedSources(), ...installedSources()], lastResort: downloadFromApt },
): string {
  const bundled = join(outFolder, BUNDLED_FILE);
  // What an earlier build left counts last, and spares the next one a download.
  const found = [...sources.files, bundled].flatMap((file) => [...readSpecEntries(file).values()]);
  const entries = new Map<string, SpecEntry>();
  for (const entry of found.length > 0 ? found : sources.lastResort()) {
    if (specLink(entry.vuid) && !entries.has(entry.vuid)) entries.set(entry.vuid, entry);
  }
  if (entries.size === 0) {
    return "spec text: no validusage.json found, so hovers have vkpass's wording and the link; set VKPASS_REGISTRY to add it";
  }

  const owners = vuidOwners().map((owner) => [owner, { core: vuidsOf(owner).flatMap((id) => entries.get(id) ?? []) }]);
  const versions = [...new Set([...entries.values()].map(({ version }) => version || '(version unknown)'))].join(', ');
  mkdirSync(outFolder, { recursive: true });
  writeFileSync(bundled, JSON.stringify({ validation: Object.fromEntries(owners) }));
  writeFileSync(join(outFolder, NOTICE_FILE), notice(versions));
  return `spec text: bundled ${entries.size} of ${vuidOwners().flatMap(vuidsOf).length} ids from Vulkan ${versions}`;
}

/** Unpacks the package in a temporary folder, which needs no root. Anywhere but Debian and its kin this finds nothing. */
function downloadFromApt(): SpecEntry[] {
  const cwd = mkdtempSync(join(tmpdir(), 'vkpass-registry-'));
  try {
    const options = { cwd, stdio: 'ignore', timeout: DOWNLOAD_TIMEOUT_MS } as const;
    execFileSync('apt-get', ['download', 'libvulkan-dev'], options);
    execFileSync('dpkg-deb', ['--extract', ...readdirSync(cwd), 'root'], options);
    return [...readSpecEntries(sourceUnder(join(cwd, 'root', 'usr'))).values()];
  } catch {
    return [];
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

function notice(versions: string): string {
  return `${BUNDLED_FILE} holds valid usage statements from the Vulkan specification ${versions}.
Copyright The Khronos Group Inc. The MIT licence of vkpass does not cover them.

Source: validusage.json, https://github.com/KhronosGroup/Vulkan-Headers
That file is distributed under the Apache License 2.0: https://www.apache.org/licenses/LICENSE-2.0
It is generated from the specification's sources, which are under Creative Commons Attribution 4.0
International (CC BY 4.0): https://creativecommons.org/licenses/by/4.0/

Changes: only the statements about render pass code are kept, and they are shown as Markdown or plain text.
They come without warranty. Khronos does not endorse vkpass. Vulkan is a registered trademark of The Khronos Group Inc.
`;
}
