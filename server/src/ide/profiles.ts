// The device profiles that a user can pick as targets.
import path from 'node:path';
import { JsonValue, ProfileError } from '../vulkan/profile-file';
import { pathWithin, tryReadText } from '../workspace/files';
import { walk } from '../workspace/walk';

export interface ProfileChoice {
  readonly name: string;
  /** `FILE` or `FILE#name`, relative to the root where the file is inside it. */
  readonly setting: string;
}

/** Those in the project, then those that came with the Vulkan SDK. */
export function findProfiles(root: string | undefined): ProfileChoice[] {
  const sdk = process.env.VULKAN_SDK;
  const installed = sdk ? ['share/vulkan/config', 'Config'].map((folder) => path.join(sdk, folder)) : [];
  const files = [...(root ? [root] : []), ...installed].flatMap((folder) => walk([folder], { names: /\.json$/i }));
  return files.flatMap((file) => {
    const names = profileNames(file);
    const setting = (root && pathWithin(root, file)) ?? file;
    return names.map((name) => ({ name, setting: names.length > 1 ? `${setting}#${name}` : setting }));
  });
}

function profileNames(file: string): string[] {
  const text = tryReadText(file);
  if (!text?.includes('"profiles"') || !text.includes('"capabilities"')) return [];
  try {
    const profiles = JsonValue.parse(text, file).get('profiles');
    return profiles.entries().map(([name]) => name);
  } catch (error) {
    if (error instanceof ProfileError) return [];
    throw error;
  }
}
