// The language server: latency beside clangd, and memory.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import type { Position } from 'vscode-languageserver';
import { Editor } from './editor';
import { duration, median, percentile, timed, times, VKPASS, works } from './measure';
import type { Row } from './measure';
import { keystrokes, passSource, placesAfter, TYPED_MISTAKE } from './source';
import type { SourceOptions } from './source';

const SERVER = [...VKPASS, 'lsp'];
const CLANGD = ['clangd', '--background-index=false', '--clang-tidy=false'];
const KEYSTROKES = 93;
const REQUESTS = 30;
const MEMORY = { files: 20, linesEach: 1000, edits: 10_000, samples: 100, allowedGrowth: 1.1 };

export async function latencyRows(folder: string): Promise<Row[]> {
  const small = await withFile(SERVER, folder, 5000, async (...session) => ({
    typing: await typingTimes(...session, true),
    requests: await requestRows(...session),
  }));
  const large = median(await withFile(SERVER, folder, 50_000, (...session) => typingTimes(...session, true)));
  const faulty = await withFile(SERVER, folder, 5000, (...session) => typingTimes(...session, true), {
    hasHazards: true,
  });
  const hasPeer = works(['clangd', '--version']) && works(['g++', '-fsyntax-only', writeSource(folder, 'probe', 1)]);
  const peer = hasPeer
    ? await withFile(CLANGD, folder, 5000, (...session) => typingTimes(...session, false))
    : undefined;
  const [middle, slow] = [median(small.typing), percentile(small.typing, 0.95)];
  return [
    {
      work: 'Keystroke to diagnostics, 5,000 lines, median',
      ours: duration(middle),
      peer: peer && `clangd ${duration(median(peer))} (${times(median(peer) / middle)})`,
      target: '25× faster',
      isMet: peer && median(peer) >= 25 * middle,
    },
    {
      work: 'The same, 95th percentile',
      ours: duration(slow),
      peer: peer && `clangd ${duration(percentile(peer, 0.95))}`,
      target: '16 ms',
      isMet: slow <= 16,
    },
    {
      work: 'The same at 50,000 lines, median',
      ours: `${duration(large)} (${times(large / middle)})`,
      target: '3× the 5,000 lines',
      isMet: large <= 3 * middle,
    },
    {
      work: 'At 5,000 lines with a finding in every function, median and 95th percentile',
      ours: `${duration(median(faulty))}, ${duration(percentile(faulty, 0.95))}`,
    },
    ...small.requests,
  ];
}

export async function memoryRows(folder: string): Promise<Row[]> {
  const editor = await Editor.start(SERVER, folder);
  try {
    const text = passSource(MEMORY.linesEach);
    const files = Array.from({ length: MEMORY.files }, (_, index) => ({
      file: writeSource(folder, `open${index}`, MEMORY.linesEach),
      typing: keystrokes(text),
    }));
    for (const { file } of files) await editor.open(file, text);
    const opened = editor.residentMegabytes();
    const samples: number[] = [];
    for (let sample = 0; sample < MEMORY.samples; sample++) {
      const { file, typing } = files[sample % files.length] as (typeof files)[number];
      for (let edit = 0; edit < MEMORY.edits / MEMORY.samples; edit++) await editor.edit(file, typing.next().value);
      samples.push(editor.residentMegabytes());
    }
    // The first fifth is left to the compiler and to the heap's finding its size.
    const fifth = MEMORY.samples / 5;
    const [early, late] = [median(samples.slice(fifth, 2 * fifth)), median(samples.slice(-fifth))];
    const peak = Math.max(...samples);
    return [
      { work: 'Server memory, 20 files open', ours: `${opened.toFixed(0)} MB`, target: '150 MB', isMet: opened < 150 },
      {
        work: 'The same around edits 3,000 and 9,000 of 10,000',
        ours: `${early.toFixed(0)} and ${late.toFixed(0)} MB, peak ${peak.toFixed(0)}`,
        target: '150 MB, flat within 10%',
        isMet: peak < 150 && late <= early * MEMORY.allowedGrowth,
      },
    ];
  } finally {
    editor.stop();
  }
}

export function writeSource(folder: string, name: string, lines: number, options?: SourceOptions): string {
  const file = path.join(folder, `${name}.cpp`);
  fs.writeFileSync(file, passSource(lines, options));
  return file;
}

async function withFile<Result>(
  command: readonly string[],
  folder: string,
  lines: number,
  work: (editor: Editor, file: string, text: string) => Promise<Result>,
  options?: SourceOptions,
): Promise<Result> {
  const file = writeSource(folder, `lines${lines}`, lines, options);
  const text = fs.readFileSync(file, 'utf8');
  const editor = await Editor.start(command, folder);
  try {
    const errors = (await editor.open(file, text)).filter(({ severity }) => severity === 1);
    assert.deepEqual(errors, [], `${command.join(' ')} finds errors in the benchmark's source`);
    return await work(editor, file, text);
  } finally {
    editor.stop();
  }
}

async function typingTimes(editor: Editor, file: string, text: string, findsMistakes: boolean): Promise<number[]> {
  const typing = keystrokes(text);
  const samples: number[] = [];
  while (samples.length < KEYSTROKES) {
    const edit = typing.next().value;
    const [time, diagnostics] = await timed(() => editor.edit(file, edit));
    const isReported = diagnostics.some(({ code }) => code === TYPED_MISTAKE);
    if (findsMistakes) assert.equal(isReported, edit.isMistake, 'the diagnostics do not follow the typing');
    samples.push(time);
  }
  return samples;
}

/** Each request follows an edit, so that no answer comes from a cache. */
async function requestRows(editor: Editor, file: string, text: string): Promise<Row[]> {
  const places = placesAfter(text, 'dependency.dstAccessMask = VK_ACCESS_COLOR_');
  const screenAround = ({ line }: Position): object => ({
    range: { start: { line: line - 30, character: 0 }, end: { line: line + 30, character: 0 } },
  });
  const requests = [
    ['Hover', 'hover', (position: Position) => ({ position })],
    ['Completion', 'completion', (position: Position) => ({ position })],
    ['Inlay hints for 60 lines', 'inlayHint', screenAround],
  ] as const;
  const rows: Row[] = [];
  for (const [name, method, paramsAt] of requests) {
    const samples: number[] = [];
    for (const place of places.slice(0, REQUESTS)) {
      const above = { line: place.line - 1, character: 0 };
      await editor.edit(file, { range: { start: above, end: above }, newText: ' ' });
      const [time, answer] = await timed(() => editor.ask<unknown[]>(method, file, paramsAt(place)));
      assert.ok(answer && answer.length !== 0, `${method} gave no answer`);
      samples.push(time);
    }
    const ours = `${duration(median(samples))}, ${duration(percentile(samples, 0.95))}`;
    rows.push({ work: `${name}, 5,000 lines, median and 95th percentile`, ours });
  }
  return rows;
}
