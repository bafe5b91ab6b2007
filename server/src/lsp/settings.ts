import type { Overrides } from '../workspace/workspace';
import type { Settings } from './protocol';

type Json = Readonly<Record<string, unknown>>;

const DEFAULT_SETTINGS: Settings = {
  profiles: [],
  registry: '',
  defines: [],
  includeFolders: [],
  inlayHints: { memberNames: true, attachments: true, values: true, dependencySummaries: true },
  codeLens: true,
};

function isObject(value: unknown): value is Json {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Later layers win. A layer is the section or holds it under `vkpass`; null and values of a wrong type are skipped. */
export function readSettings(layers: readonly unknown[]): Settings {
  return layers.reduce<Settings>((earlier, layer) => {
    const given = isObject(layer) && isObject(layer.vkpass) ? layer.vkpass : layer;
    if (!isObject(given)) return earlier;
    const list = (key: 'profiles' | 'defines' | 'includeFolders'): string[] => {
      const value = typeof given[key] === 'string' ? [given[key]] : given[key];
      return Array.isArray(value) ? value.filter((item) => typeof item === 'string' && item !== '') : earlier[key];
    };
    const hint = (key: keyof Settings['inlayHints']): boolean => {
      const value = isObject(given.inlayHints) ? given.inlayHints[key] : given.inlayHints;
      return typeof value === 'boolean' ? value : earlier.inlayHints[key];
    };
    return {
      profiles: list('profiles'),
      registry: typeof given.registry === 'string' ? given.registry : earlier.registry,
      defines: list('defines'),
      includeFolders: list('includeFolders'),
      inlayHints: {
        memberNames: hint('memberNames'),
        attachments: hint('attachments'),
        values: hint('values'),
        dependencySummaries: hint('dependencySummaries'),
      },
      codeLens: typeof given.codeLens === 'boolean' ? given.codeLens : earlier.codeLens,
    };
  }, DEFAULT_SETTINGS);
}

export function overridesOf({ profiles, registry, defines, includeFolders }: Settings, root: string): Overrides {
  const expand = (file: string): string => file.replace('${workspaceFolder}', () => root);
  return {
    root,
    defines,
    profiles: profiles.map(expand),
    registry: expand(registry),
    includeFolders: includeFolders.map(expand),
  };
}
