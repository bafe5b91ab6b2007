// Writes a create info as a C or C++ file, in one of the styles of real code.
import type { Random } from '../support/random';
import type { Struct } from './pass';
import type { Case } from './runner';
import { assignments, compoundLiterals, containers, designated, positional } from './writers/c-structs';
import { hppConstructors, hppDesignated, hppSetters } from './writers/hpp';
import { Body } from './writers/spelling';

const C = { language: 'c', head: '#include <string.h>\n#include <vulkan/vulkan.h>\n' } as const;
const CPP = { language: 'cpp', head: '#include <array>\n#include <vector>\n#include <vulkan/vulkan.h>\n' } as const;
const HPP = { language: 'cpp', head: '#include <array>\n#include <vector>\n#include <vulkan/vulkan.hpp>\n' } as const;

const WRITERS = {
  designated: { ...C, write: designated },
  'designated-cpp': { ...CPP, write: designated },
  positional: { ...C, write: positional },
  'compound-literals': { ...C, write: compoundLiterals },
  assignments: { ...C, write: assignments },
  containers: { ...CPP, write: containers },
  'hpp-setters': { ...HPP, write: hppSetters },
  'hpp-constructors': { ...HPP, write: hppConstructors },
  'hpp-designated': { ...HPP, head: `#define VULKAN_HPP_NO_CONSTRUCTORS\n${HPP.head}`, write: hppDesignated },
};

export type Style = keyof typeof WRITERS;
export const STYLES = Object.keys(WRITERS) as Style[];

/** `afterwards` is code to run once the `VkRenderPass pass` exists on the `VkDevice device`. */
export function writeCase(info: Struct, style: Style, random: Random, afterwards = ''): Case {
  const { language, head, write } = WRITERS[style];
  const body = new Body(random);
  const argument = write(info, body);
  const version = info.type.endsWith('2') ? '2' : '';
  if (style.startsWith('hpp')) {
    body.add(`VkRenderPass pass = vk::Device(device).createRenderPass${version}(${argument});`);
  } else {
    body.add('VkRenderPass pass = VK_NULL_HANDLE;', `vkCreateRenderPass${version}(device, ${argument}, NULL, &pass);`);
  }
  const statements = [...body.lines, afterwards, 'return pass;'].filter(Boolean).join('\n');
  return {
    language,
    text: `${head}\nVkRenderPass make_pass(VkDevice device)\n{\n${statements.replace(/^/gm, '    ')}\n}\n`,
  };
}
