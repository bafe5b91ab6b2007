// Tells from its words alone whether a file can have anything to report.
import { BUILDS_PASS, USES_PASS } from '../eval/relevance';
import { hasPlainAscii } from './encoding';
import { HEADER_OPENING, isVulkanHeader } from './files';
import { maySuppress } from './suppressions';

/** The last words find a file that only calls a header's builder. */
const MATTERS = new RegExp(
  `${BUILDS_PASS.source}|${USES_PASS.source}|VK_ATTACHMENT_LOAD_OP_|AttachmentLoadOp|PassBuilder|(?:reate|ake|uild)_?[Rr]ender_?[Pp]ass`,
);

/** Each word that counts holds one of these, and a search for plain bytes is many times quicker than the pattern. */
const CLUES = ['Pass', 'pass', 'Rendering', 'FramebufferCreateInfo', 'PipelineCreateInfo', 'LOAD_OP', 'LoadOp'].map(
  (clue) => Buffer.from(clue),
);
const BEFORE_CLUE = 30;
const WINDOW_BYTES = 1000;
const LONGEST_WORD = 100;

export function isWorthChecking(text: string): boolean {
  return (MATTERS.test(text) || maySuppress(text)) && !isVulkanHeader(text);
}

/** The same for the bytes of a text, without decoding them. */
export function mayBeWorthChecking(bytes: Buffer): boolean {
  if (!hasPlainAscii(bytes)) return true;
  let isOwnCode: boolean | undefined;
  for (const clue of CLUES) {
    for (let at = bytes.indexOf(clue); at >= 0; at = bytes.indexOf(clue, at + WINDOW_BYTES)) {
      if (!(isOwnCode ??= !isVulkanHeader(bytes.toString('latin1', 0, HEADER_OPENING)))) return false;
      const around = bytes.toString('latin1', Math.max(0, at - BEFORE_CLUE), at + WINDOW_BYTES + LONGEST_WORD);
      if (MATTERS.test(around) || maySuppress(around)) return true;
    }
  }
  return false;
}
