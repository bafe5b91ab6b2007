// SARIF 2.1.0, for code scanning services.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../../package.json';
import { listRules } from '../../ide/explain';
import type { Entry, Place } from '../file-result';
import type { Report } from '../report';

const LEVELS = { error: 'error', warning: 'warning', information: 'note', hint: 'note' } as const;
const ROOT_ID = 'SRCROOT';

export function sarif({ entries, skipped, failures }: Report): string {
  const codes = new Set(entries.map(({ code }) => code));
  const rules = listRules()
    .filter(({ code }) => codes.has(code))
    .map(({ code, summary, severity, link }) => ({
      id: code,
      shortDescription: { text: summary },
      defaultConfiguration: { level: LEVELS[severity] },
      help: { text: link ? `${summary}\n${link}` : summary },
      helpUri: link,
    }));
  const ruleIndexes = new Map<string, number>(rules.map(({ id }, index) => [id, index]));
  const run = {
    tool: { driver: { name: 'vkpass', semanticVersion: version, rules } },
    originalUriBaseIds: { [ROOT_ID]: { uri: pathToFileURL(path.join(process.cwd(), path.sep)).href } },
    columnKind: 'utf16CodeUnits',
    invocations: [
      {
        executionSuccessful: !skipped.some(({ isFailure }) => isFailure),
        toolExecutionNotifications: [
          ...skipped.map(({ file, reason, isFailure }) => notification(file, `Not checked: ${reason}.`, isFailure)),
          ...failures.map(({ file, message }) => notification(file, `Checked only in part: ${message}`, false)),
        ],
      },
    ],
    results: entries.map((entry) => result(entry, ruleIndexes.get(entry.code))),
  };
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
  return `${JSON.stringify(log, null, 2)}\n`;
}

function result({ at, code, severity, message, related, fix, targets }: Entry, ruleIndex?: number): object {
  return {
    ruleId: code,
    ruleIndex,
    level: LEVELS[severity],
    message: plainText(message),
    locations: [locationOf(at)],
    relatedLocations: related.map((note, id) => ({ id, ...locationOf(note.at), message: plainText(note.message) })),
    fixes: fix && [
      {
        description: plainText(fix.title),
        artifactChanges: [
          {
            artifactLocation: artifactOf(fix.edits[0]?.file ?? at.file),
            replacements: fix.edits.map((edit) => ({
              deletedRegion: regionOf(edit),
              insertedContent: { text: edit.text },
            })),
          },
        ],
        properties: { safe: fix.safe },
      },
    ],
    properties: { severity, targets },
  };
}

function notification(file: string, text: string, isFailure: boolean): object {
  const locations = [{ physicalLocation: { artifactLocation: artifactOf(file) } }];
  return { level: isFailure ? 'error' : 'warning', message: plainText(text), locations };
}

/** `[text](target)` in a message would be a link. */
function plainText(text: string): object {
  return { text: text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text };
}

function locationOf(place: Place): object {
  return { physicalLocation: { artifactLocation: artifactOf(place.file), region: regionOf(place) } };
}

function artifactOf(file: string): object {
  if (path.isAbsolute(file)) return { uri: pathToFileURL(file).href };
  return { uri: file.split('/').map(encodeURIComponent).join('/'), uriBaseId: ROOT_ID };
}

function regionOf({ line, column, endLine, endColumn }: Place): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}
