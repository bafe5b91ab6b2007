// One generated program, as vkpass and as the layer see it.
import fs from 'node:fs';
import path from 'node:path';
import { applyEdits, editsFor } from '../../../server/src/ide/fixes';
import { analyze } from '../../support/check';
import { Random } from '../../support/random';
import { createInfo } from '../pass';
import type { Pass } from '../pass';
import { runCases } from '../runner';
import type { System } from '../setup';
import { writeCase } from '../write';
import { generatePass } from './generate';
import { recording } from './record';
import { shaderTables } from './shaders';

export interface Program {
  readonly index: number;
  readonly pass: Pass;
  readonly text: string;
}

export interface LayerHazard {
  readonly code: string;
  readonly attachment: number;
  readonly message: string;
}

const read = (name: string) => fs.readFileSync(path.join(__dirname, name), 'utf8');
const VISIBLE = read('images.c');
const PRELUDE = VISIBLE + shaderTables(5) + read('drawing.c');
const STYLES = ['designated', 'positional', 'compound-literals', 'assignments'] as const;
const ATTACHMENT = /(?:\[target|resolve read, attachment |resolve write, attachment \d, resolve attachment )(\d)/;
const MOST_FIXES = 40;

export function generateProgram(seed: number, index: number): Program {
  const random = new Random(seed, index);
  const pass = generatePass(random);
  return { index, pass, text: writeCase(createInfo(pass), random.pick(STYLES), random, recording(pass, random)).text };
}

/** Each program's distinct pairs of code and attachment. Any other report means that the generator is at fault. */
export function layerHazards(system: System, programs: readonly Program[]): LayerHazard[][] {
  // The compiler's errors then name a case by the number that --show takes.
  const cases = programs.map(({ text, index }) => ({
    language: 'c' as const,
    text: text.replace('VkRenderPass make_pass', `#line 1 "generated case ${index}"\n$&`),
  }));
  return runCases(system, cases, { sync: true, prelude: PRELUDE }).map(({ reports, signal }, position) => {
    const hazards = new Map<string, LayerHazard>();
    const { index } = programs[position];
    if (signal) throw new Error(`Case ${index} ended with signal ${signal}`);
    for (const { id: code, message } of reports) {
      const attachment = Number(ATTACHMENT.exec(message)?.[1]);
      if (!code.startsWith('SYNC-HAZARD-') || Number.isNaN(attachment)) {
        throw new Error(`Case ${index} is invalid: ${code}: ${message}`);
      }
      if (!hazards.has(code + attachment)) hazards.set(code + attachment, { code, attachment, message });
    }
    return [...hazards.values()];
  });
}

function check(text: string) {
  const analysis = analyze(VISIBLE + text, { name: 'main.c' });
  return { analysis, hazards: analysis.diagnostics.filter(({ code }) => code.startsWith('SYNC-HAZARD-')) };
}

/** `attachments` are those that the message names; `mentioned` adds those of the notes. */
export function ourHazards({ text }: Program) {
  const named = (message: string) =>
    (/attachments? (\d(?:(?:, | and )\d)*)/.exec(message)?.[1].match(/\d/g) ?? []).map(Number);
  return check(text).hazards.map(({ code, severity, message, notes }) => ({
    code,
    severity,
    message,
    attachments: named(message),
    mentioned: [message, ...notes.map((note) => note.message)].flatMap(named),
  }));
}

/** Applies one hazard fix after another, as a user would. `stuck` tells why a hazard remains. */
export function fixAll(program: Program): Program & { fixes: number; stuck?: string } {
  let { text } = program;
  for (let fixes = 0; ; fixes++) {
    const { analysis, hazards } = check(text);
    if (hazards.length === 0) return { ...program, text, fixes };
    const edits = hazards[0].fix && editsFor(hazards[0].fix, analysis);
    if (!edits || fixes === MOST_FIXES) return { ...program, text, fixes, stuck: hazards[0].message };
    text = applyEdits(VISIBLE + text, edits).slice(VISIBLE.length);
  }
}
