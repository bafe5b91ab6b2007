import type { Block, Capabilities } from './capabilities';
import { readBlock } from './profile-block';
import { JsonValue, ProfileError } from './profile-file';
import { createTarget } from './profile-target';
import type { ApiVersion, Target } from './target';

export { ProfileError };

/** The other JSON files in the profile's folder. It is called only when a required profile is in none read so far. */
export type ReadSiblings = () => Iterable<{ readonly text: string; readonly label: string }>;

interface Profile {
  readonly name: string;
  readonly json: JsonValue;
  readonly file: JsonValue;
}

/**
 * Reads Vulkan Profiles JSON: the named profile, or else every profile in the file, each as a target.
 * @throws ProfileError
 */
export function parseProfile(
  text: string,
  fileLabel: string,
  profileName?: string,
  readSiblings: ReadSiblings = () => [],
): Target[] {
  const file = JsonValue.parse(text, fileLabel);
  const profiles = profilesIn(file);
  if (profiles.length === 0) {
    throw file.error('no "profiles" in this file; expected Vulkan Profiles JSON, such as `vulkaninfo --json` writes');
  }
  const chosen = profileName ? profiles.filter(({ name }) => name === profileName) : profiles;
  if (chosen.length === 0) {
    throw file.error(
      `no profile is named "${profileName}"; the file has ${quoteAll(profiles.map(({ name }) => name))}`,
    );
  }
  let siblings: Profile[] | undefined;
  const find = (name: string, from: Profile): Profile | undefined =>
    profilesIn(from.file).find((profile) => profile.name === name) ??
    [...profiles, ...(siblings ??= profilesOfSiblings(readSiblings))].find((profile) => profile.name === name);
  return chosen.map((profile) => toTarget(profile, withRequired(profile, find)));
}

function profilesIn(file: JsonValue): Profile[] {
  const entries = file.get('profiles').entries();
  return entries.map(([name, json]) => ({ name, json, file }));
}

/** A folder may hold any JSON, so a sibling that is no profile file is passed over. */
function profilesOfSiblings(readSiblings: ReadSiblings): Profile[] {
  return [...readSiblings()].flatMap(({ text, label }) => {
    try {
      return profilesIn(JsonValue.parse(text, label));
    } catch (error) {
      if (error instanceof ProfileError) return [];
      throw error;
    }
  });
}

/** The profile and all that it requires, each once, so that a cycle does no harm. */
function withRequired(first: Profile, find: (name: string, from: Profile) => Profile | undefined): Profile[] {
  const found = new Map([[first.name, first]]);
  for (const profile of found.values()) {
    for (const item of profile.json.get('profiles').items()) {
      const name = item.string();
      const required = found.get(name) ?? find(name, profile);
      if (!required) {
        throw item.error(`"${profile.name}" requires the profile "${name}", which is in no JSON file of this folder`);
      }
      found.set(name, required);
    }
  }
  return [...found.values()];
}

function toTarget({ name, json }: Profile, parts: Profile[]): Target {
  const capabilities: Capabilities = { required: [], alternatives: [] };
  for (const part of parts) {
    const listed = part.json.get('capabilities');
    if (!listed.exists) throw listed.error(`the profile "${part.name}" has no "capabilities"`);
    for (const item of listed.items()) {
      const blocks = (Array.isArray(item.value) ? item.items() : [item]).map((reference) => blockOf(reference, part));
      if (blocks.length > 1) capabilities.alternatives.push(blocks);
      else capabilities.required.push(...blocks);
    }
  }
  const apiVersion = parts.map(apiVersionOf).reduce((a, b) => ((b.major - a.major || b.minor - a.minor) > 0 ? b : a));
  const isDevice =
    /^VP_(VULKANINFO|GPUINFO)_/.test(name) || /^Exported from /.test(String(json.get('description').value));
  const deviceName = capabilities.required.map((block) => block.properties.get('deviceName')).find(Boolean);
  return createTarget(
    {
      name: isDevice && typeof deviceName === 'string' ? deviceName : name,
      kind: isDevice ? 'device' : 'floor',
      apiVersion,
    },
    capabilities,
  );
}

function blockOf(reference: JsonValue, profile: Profile): Block {
  const name = reference.string();
  const json = profile.file.get('capabilities').get(name);
  if (!json.exists) throw reference.error(`"${profile.name}" lists "${name}", which is not under "capabilities"`);
  return readBlock(json);
}

function apiVersionOf({ name, json }: Profile): ApiVersion {
  const version = json.get('api-version');
  if (!version.exists) throw version.error(`the profile "${name}" has no "api-version"`);
  const match = typeof version.value === 'string' && /^(\d+)\.(\d+)(?:\.(\d+))?$/.exec(version.value);
  if (!match) throw version.mustBe('a version such as "1.3.204"');
  return { major: Number(match[1]), minor: Number(match[2]), patch: Number(match[3] ?? 0) };
}

function quoteAll(names: string[]): string {
  return names.map((name) => `"${name}"`).join(', ');
}
