// Reads `vkpass.json`. schemas/vkpass.schema.json describes the same format to editors.
import path from 'node:path';
import ignore from 'ignore';
import type { Node } from 'jsonc-parser';
import type { Severity } from '../rules/rule';
import { closestCode, closestTo, matchesCode, rulesMatching } from './codes';
import { pathWithin } from './files';
import { JsonFile } from './json-file';

export const CONFIG_NAME = 'vkpass.json';
export const CONFIG_KEYS = [
  '$schema',
  'profiles',
  'severity',
  'exclude',
  'defines',
  'includeFolders',
  'compileCommands',
];
export const LEVELS = ['error', 'warning', 'information', 'hint', 'off'] as const;
export const DEFINE_PATTERN = /^([A-Za-z_$][\w$]*(?:\([\w$, .]*\))?)(?:=(.*))?$/;

/** What other tools, and our own prose, call the same things. */
const SYNONYMS = new Map([
  ['targets', 'profiles'],
  ['target', 'profiles'],
  ['rules', 'severity'],
  ['ignore', 'exclude'],
  ['include', 'includeFolders'],
  ['includes', 'includeFolders'],
  ['includePath', 'includeFolders'],
  ['info', 'information'],
  ['warn', 'warning'],
  ['none', 'off'],
]);

export type Level = Severity | 'off';

export interface Config {
  /** Each `entry` is an absolute `FILE` or `FILE#name`. */
  profiles: { entry: string; place: string }[];
  severity: [pattern: string, level: Level][];
  /** Takes an absolute path. */
  excludes?: (file: string, isFolder: boolean) => boolean;
  defines: string[];
  includeFolders: string[];
  /** Undefined to look for one. */
  compileCommands?: string | false;
}

export function emptyConfig(): Config {
  return { profiles: [], severity: [], defines: [], includeFolders: [] };
}

/** @throws ConfigError */
export function parseConfig(file: string, text: string, label = file): Config {
  const json = new JsonFile(label, text);
  const folder = path.dirname(file);
  const config = emptyConfig();
  for (const [key, value] of json.root ? json.entries(json.root, 'the configuration') : []) {
    const name = key.value as string;
    const strings = (): Node[] => json.strings(value, `"${name}"`);
    switch (name) {
      case '$schema':
        break;
      case 'profiles':
        config.profiles = strings().map((node) => ({
          entry: resolveFrom(folder, node.value),
          place: json.placeOf(node),
        }));
        break;
      case 'severity':
        config.severity = json.entries(value, '"severity"').map((entry) => readSeverity(json, ...entry));
        break;
      case 'exclude':
        config.excludes = excluder(folder, strings());
        break;
      case 'defines':
        config.defines = strings().map((node) => {
          if (!DEFINE_PATTERN.test(node.value)) throw json.error(node, `"${node.value}" is not NAME or NAME=value`);
          return node.value as string;
        });
        break;
      case 'includeFolders':
        config.includeFolders = strings().map((node) => resolveFrom(folder, node.value));
        break;
      case 'compileCommands':
        if (value.value !== false && (value.type !== 'string' || !value.value))
          throw json.error(value, '"compileCommands" must be a path, or false');
        config.compileCommands = value.value && resolveFrom(folder, value.value);
        break;
      default:
        throw json.error(key, `unknown key "${name}"; ${suggest(name, CONFIG_KEYS.slice(1))}`);
    }
  }
  return config;
}

/** The last pattern that matches wins. */
export function levelOf({ severity }: Config, code: string): Level | undefined {
  return severity.findLast(([pattern]) => matchesCode(pattern, code))?.[1];
}

/** As a compiler does, a bare `NAME` is 1. */
export function definesOf(entries: readonly string[]): Record<string, string> {
  const matches = entries.map((entry) => DEFINE_PATTERN.exec(entry));
  return Object.fromEntries(matches.flatMap((match) => (match ? [[match[1], match[2] ?? '1']] : [])));
}

/** A configuration that was written on Windows also works elsewhere. */
function resolveFrom(folder: string, relative: string): string {
  return path.resolve(folder, relative.replaceAll('\\', '/'));
}

function readSeverity(json: JsonFile, key: Node, value: Node): [string, Level] {
  const pattern = key.value as string;
  if (rulesMatching(pattern).length === 0) {
    const code = closestCode(pattern);
    const advice = code ? `did you mean "${code}"?` : '`vkpass rules` lists them';
    throw json.error(key, `no rule matches "${pattern}"; ${advice}`);
  }
  const level = LEVELS.find((candidate) => candidate === value.value);
  if (level) return [pattern, level];
  const written = value.type === 'string' ? `unknown severity "${value.value}"` : 'a severity must be a string';
  throw json.error(value, `${written}; ${suggest(String(value.value), LEVELS)}`);
}

function suggest(word: string, choices: readonly string[]): string {
  const choice = choices.find((candidate) => candidate === SYNONYMS.get(word)) ?? closestTo(word, choices);
  return choice ? `did you mean "${choice}"?` : `the choices are ${choices.join(', ')}`;
}

function excluder(folder: string, patterns: readonly Node[]): Config['excludes'] {
  const matcher = ignore({ ignorecase: false, allowRelativePaths: true });
  matcher.add(patterns.map(({ value }) => (value as string).replaceAll('\\', '/').replace(/^(!?)\.\//, '$1/')));
  return (file, isFolder) => {
    const relative = pathWithin(folder, file);
    return relative !== undefined && matcher.ignores(isFolder ? `${relative}/` : relative);
  };
}
