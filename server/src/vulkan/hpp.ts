// The names of vulkan.hpp, derived from the C names by the rules of its generator.
import { constantInfo, enumSpellings, constant } from './constants';
import { VENDOR_TAGS } from './generated/names';
import type { MemberInfo } from './members';
import { memoize } from './table';
import { firstEnumerant, typeInfo } from './types';

function splitTag(name: string): [stem: string, tag: string] {
  const tag = VENDOR_TAGS.find((candidate) => name.endsWith(`_${candidate}`));
  return tag ? [name.slice(0, -tag.length - 1), tag] : [name, ''];
}

/** `R8G8_UNORM` gives `R8G8Unorm`: only a letter that follows a letter loses its capital. */
function camelCase(words: string): string {
  return words.replace(/(?<=[A-Z])[A-Z]+/g, (letters) => letters.toLowerCase()).replaceAll('_', '');
}

const affixesOf = memoize((enumType: string): Record<'prefix' | 'suffix', RegExp> => {
  const typeTag = VENDOR_TAGS.find((tag) => enumType.endsWith(tag)) ?? '';
  const letters = enumType
    .slice(0, enumType.length - typeTag.length)
    .replace('FlagBits', '')
    .toUpperCase();
  return { prefix: new RegExp(`^${[...letters].join('_?')}_`), suffix: new RegExp(`_${typeTag}$`) };
});

/** Drops the type's own words, `_BIT` and the type's vendor tag: `eTopOfPipe`, `eTransformFeedbackEXT`. */
function memberName(enumType: string, cName: string): string {
  const { prefix, suffix } = affixesOf(enumType);
  const [stem, tag] = splitTag(cName.slice((prefix.exec(cName)?.[0] ?? 'VK_').length).replace(suffix, ''));
  return `e${camelCase(enumType.includes('FlagBits') ? stem.replace(/_BIT$/, '') : stem)}${tag}`;
}

function lettersOf(name: string): string {
  return name.toUpperCase().replaceAll('_', '').replaceAll('BIT', '');
}

const spellingsOf = memoize((enumType: string) =>
  enumSpellings(enumType).map((cName) => ({ cName, letters: lettersOf(cName) })),
);

const findMember = memoize((qualified: string): string | undefined => {
  const [enumType = '', member = ''] = qualified.split('::');
  // Naming all of a large enum is slow, so only the C names that have the member's letters are tried.
  const wanted = lettersOf(member.slice(1));
  const names = spellingsOf(enumType)
    .filter(({ cName, letters }) => letters.includes(wanted) && memberName(enumType, cName) === member)
    .map(({ cName }) => cName);
  return names.find((cName) => constantInfo(cName)?.name === cName) ?? names[0];
});

/** The C name of `vk::<enumName>::<member>`, such as `PipelineStageFlagBits` and `eTopOfPipe`. */
export function hppConstant(enumName: string, member: string): string | undefined {
  const type = typeInfo(`Vk${enumName}`);
  return type?.category === 'enum' && /^e[A-Za-z\d]+$/.test(member) ? findMember(`${type.name}::${member}`) : undefined;
}

const globalsOf = memoize((type: string): Map<string, string> => {
  const entries = enumSpellings(type).map((cName): [string, string] => {
    const [stem, tag] = splitTag(cName);
    return [camelCase(stem.slice('VK_'.length)) + tag, cName];
  });
  return new Map(entries);
});

/** The C name of a constant in the namespace itself, such as `SubpassExternal`. */
export function hppGlobalConstant(name: string): string | undefined {
  return globalsOf('uint32_t').get(name) ?? globalsOf('uint64_t').get(name);
}

/**
 * How to write an enumerant with vulkan.hpp. API constants give undefined: `vk::SubpassExternal` is missing from
 * headers that are still common, while the C name compiles with all of them.
 */
export function hppSpelling(cName: string): string | undefined {
  const type = constantInfo(cName)?.type;
  return type?.startsWith('Vk') ? `vk::${type.slice('Vk'.length)}::${memberName(type, cName)}` : undefined;
}

/** The default of a scalar member of a `vk::` structure, `sType` aside: an enum's first enumerant, else zero. */
export function hppDefault(member: MemberInfo): bigint {
  if (member.pointer > 0 || member.arraySize || typeInfo(member.type)?.category !== 'enum') return 0n;
  const first = firstEnumerant(member.type);
  return first ? constant(first) : 0n;
}
