import { type Block, type Capabilities, guaranteedValue, guarantees } from './capabilities';
import { providersOf } from './constants';
import { EXTENSIONS, FEATURES, memoize, splitList } from './table';
import type { ApiVersion, Target } from './target';

type Blocks = readonly Block[];

export function createTarget(
  { name, kind, apiVersion }: Pick<Target, 'name' | 'kind' | 'apiVersion'>,
  capabilities: Capabilities,
): Target {
  const support = new Support(kind, apiVersion);
  const ask = (question: 'feature' | 'extension' | 'provides'): ((subject: string) => boolean | undefined) =>
    memoize((subject) => guarantees(capabilities, (blocks) => support[question](subject, blocks)));
  const property = memoize((member: string) =>
    guaranteedValue(capabilities, member, (block) => block.properties.get(member)),
  );
  const listsEveryFormat = kind === 'device' && capabilities.required.some((block) => block.formats.size > 0);
  return {
    name,
    kind,
    apiVersion,
    feature: ask('feature'),
    extension: ask('extension'),
    provides: ask('provides'),
    property,
    limit(member) {
      const value = property(member);
      return typeof value === 'number' ? value : undefined;
    },
    formatFeatures: memoize((format: bigint) => {
      const features = guaranteedValue(capabilities, 'formatFeatures', (block) => block.formats.get(format));
      if (typeof features === 'bigint') return features;
      return listsEveryFormat ? 0n : undefined;
    }),
  };
}

/** What follows from some blocks that all hold. */
class Support {
  constructor(
    private readonly kind: Target['kind'],
    private readonly apiVersion: ApiVersion,
  ) {}

  feature(name: string, blocks: Blocks, asking: readonly string[] = []): boolean | undefined {
    const stated = blocks.flatMap((block) => block.features.get(name) ?? []);
    if (stated.length > 0) return stated.includes(true);
    const row = FEATURES.find(name);
    if (!row) return undefined;
    if (asking.includes(name)) return false;
    const [homes, mandatoryWith] = row;
    // Promotion does not count here: it often makes an extension's features optional.
    const holds = (part: string): boolean | undefined => {
      const feature = featureIn(part);
      return feature ? this.feature(feature, blocks, [...asking, name]) : this.isListed(part, blocks);
    };
    if (splitList(mandatoryWith).some((provider) => provider.split('+').every(holds))) return true;
    return this.kind === 'device' && splitList(homes).some((home) => isUnreported(home, blocks)) ? undefined : false;
  }

  extension(name: string, blocks: Blocks): boolean | undefined {
    if (this.isListed(name, blocks)) return true;
    const [type, promotedTo] = EXTENSIONS.find(name) ?? [];
    if (promotedTo && this.extension(promotedTo, blocks)) return true;
    return type === 'instance' ? undefined : false;
  }

  provides(name: string, blocks: Blocks): boolean | undefined {
    const answers = providersOf(name).map((provider) => {
      const parts = provider.map((part) => {
        const feature = featureIn(part);
        return feature ? this.feature(feature, blocks) : this.extension(part, blocks);
      });
      return parts.includes(false) ? false : parts.every(Boolean) || undefined;
    });
    if (answers.includes(true)) return true;
    return answers.length === 0 || answers.includes(undefined) ? undefined : false;
  }

  private isListed(name: string, blocks: Blocks): boolean {
    const [, major, minor] = /^VK_VERSION_(\d+)_(\d+)$/.exec(name) ?? [];
    if (!major) return blocks.some((block) => block.extensions.has(name));
    return (this.apiVersion.major - Number(major) || this.apiVersion.minor - Number(minor)) >= 0;
  }
}

/** The member in `VkPhysicalDeviceFeatures::geometryShader`. */
function featureIn(part: string): string | undefined {
  return part.split('::')[1];
}

/** An exporter that is older than an extension lists its name, but cannot ask for its features. */
function isUnreported(struct: string, blocks: Blocks): boolean {
  const isListed = (extension = ''): boolean => blocks.some((block) => block.extensions.has(extension));
  return (
    !blocks.some((block) => block.featureStructs.has(struct)) && providersOf(struct).some(([owner]) => isListed(owner))
  );
}
