// A constant of one Vulkan type in a member of another. It compiles, and is often valid by accident, so neither the
// compiler nor the validation layer objects.
import type { Origin } from '../../model/values';
import { constantInfo, flagNames, nameOf } from '../../vulkan/constants';
import type { ConstantInfo } from '../../vulkan/constants';
import { typeInfo } from '../../vulkan/types';
import type { TypeInfo } from '../../vulkan/types';
import type { Rule } from '../rule';
import { isRead } from './ignored';
import { planOf } from './plan';

export const constantOfOtherType: Rule = {
  ids: ['vkpass-constant-of-other-type'],
  severity: 'information',
  summary:
    'An enum or mask member is given constants of its own type: an access bit is no stage, a store op no load op.',
  struct(struct, { report }) {
    for (const { info } of planOf(struct.type)?.members ?? []) {
      const datum = struct.members[info.name];
      const type = typeInfo(info.type);
      if (datum?.kind !== 'scalar' || !type?.enumType) continue;
      for (const [origin, constant] of constantsIn(datum.origin)) {
        const meaning = misreading(constant, type);
        if (!meaning || !isRead(struct, info.name)) continue;
        report({
          at: origin.span,
          message: `${constant.name} is a ${constant.type}, not a ${type.enumType}: in ${info.name} it ${meaning}.`,
        });
      }
    }
  },
};

/** The Vulkan constants that reach a value unchanged: through variables, parentheses and `|`, but no cast. */
function constantsIn(origin: Origin, found: [Origin, ConstantInfo][] = []): [Origin, ConstantInfo][] {
  const { expression, assignment, sources = [] } = origin;
  if (origin.how !== 'written' || !expression) return found;
  if (assignment && assignment.operator !== '=' && assignment.operator !== '|=') return found;
  const isAdded = assignment?.operator === '|=';
  const constant = expression.kind === 'name' && !isAdded ? constantInfo(expression.name) : undefined;
  const operator = 'operator' in expression ? expression.operator : undefined;
  if (constant) found.push([origin, constant]);
  else if (isAdded || expression.kind === 'name' || operator === '|' || operator === '()') {
    for (const source of sources) constantsIn(source, found);
  }
  return found;
}

/** What the member makes of the constant. Undefined where that is what was meant, or where a VUID objects. */
function misreading({ type, value }: ConstantInfo, member: TypeInfo): string | undefined {
  if (type === member.enumType || !type.startsWith('Vk')) return undefined;
  if (member.category !== 'flags') {
    const name = nameOf(member.name, value);
    return name && `means ${name}`;
  }
  if (value === 0n) return undefined;
  if (BigInt.asUintN(member.bits, value) === 0n) return `is lost, since the mask has only ${member.bits} bits`;
  // The 32-bit and the 64-bit flags of one family share their values.
  const family = (name = ''): string => name.replace(/FlagBits.*/, '');
  if (family(type) === family(member.enumType)) return undefined;
  const names = flagNames(member.name, value);
  return names.every((name) => name.startsWith('VK_')) ? `means ${names.join(' | ')}` : undefined;
}
