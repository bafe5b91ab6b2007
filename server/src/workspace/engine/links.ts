// Follows a handle from the function that reads a member or global to the one function that makes it.
import { joinStructs } from '../../eval/join';
import type { Run } from '../../eval/run';
import type { Created } from '../../eval/values';
import type { Call, Datum, Handle, Struct } from '../../model/values';
import type { Chunk } from '../../syntax/split';
import { mayWrite } from './names';

export type Link = Pick<Handle, 'createInfo' | 'createdAt'>;

const FOLLOWED = /^Vk(RenderPass|Framebuffer|ImageView|Image)$/;
const MAX_DEPTH = 3;
const joined = new WeakMap<Created, { readonly from: readonly Created[]; readonly link: Link }>();

export class Linker {
  private readonly links = new Map<string, Link | undefined>();

  constructor(
    private readonly roots: readonly Run[],
    private readonly functions: () => readonly Chunk[],
    private readonly runOf: (chunk: Chunk) => Run,
  ) {}

  /** Undefined unless every visible write of the place is the result of one and the same call. */
  linkOf(place: string): Link | undefined {
    if (!this.links.has(place)) this.links.set(place, this.find(place));
    return this.links.get(place);
  }

  /** The call with its handles followed. `asked` gathers the answers that the result rests on. */
  linkCall(call: Call, asked: Map<string, Link | undefined>): Call {
    const args = this.linkMembers(call.args, asked, 0);
    return args === call.args ? call : { ...call, args };
  }

  private find(place: string): Link | undefined {
    // A handle is also written with the struct that holds it.
    const names = (place.match(/(?<=[.:])\w+/g) ?? []).slice(-2);
    const runs = new Set(this.roots);
    const all: Created[] = [];
    const addsOnlyTheCall = ({ handleWrites }: Run): boolean =>
      handleWrites.every(({ places, created }) => {
        if (!places.includes(place)) return true;
        const first = all[0] ?? created?.[0];
        all.push(...(created ?? []));
        return created?.every(
          ({ at, createInfo }) => createInfo && at.region === first?.at.region && at.start === first.at.start,
        );
      });
    if (!this.roots.every(addsOnlyTheCall)) return undefined;
    // The short ones first, since one write of another kind settles it.
    const writers = this.functions()
      .filter((chunk) => names.some((name) => mayWrite(chunk, name)))
      .sort((a, b) => a.text.length - b.text.length);
    for (const writer of writers) {
      const run = this.runOf(writer);
      if (run.wasCutShort || run.hasSyntaxErrors || (!runs.has(run) && !addsOnlyTheCall(run))) return undefined;
    }
    const [first] = all;
    if (!first) return undefined;
    // The same answer stays the same object, so that what was judged with it need not be judged again.
    const earlier = joined.get(first);
    if (earlier?.from.length === all.length && earlier.from.every((created, at) => created === all[at]))
      return earlier.link;
    const link = { createdAt: first.at, createInfo: joinStructs(all.map(({ createInfo }) => createInfo) as [Struct]) };
    joined.set(first, { from: all, link });
    return link;
  }

  private linkMembers(
    members: Struct['members'],
    asked: Map<string, Link | undefined>,
    depth: number,
  ): Struct['members'] {
    let result = members;
    for (const name in members) {
      const linked = this.link(members[name] as Datum, asked, depth);
      if (linked !== members[name]) result = { ...result, [name]: linked };
    }
    return result;
  }

  private link<Kind extends Datum>(datum: Kind, asked: Map<string, Link | undefined>, depth: number): Kind {
    if (datum.kind === 'struct') {
      const members = datum.type.startsWith('VkRenderPassCreateInfo')
        ? datum.members
        : this.linkMembers(datum.members, asked, depth);
      return members === datum.members ? datum : { ...datum, members };
    }
    if (datum.kind === 'pointer') {
      const elements = datum.elements.map((element) => this.link(element, asked, depth));
      return elements.every((element, at) => element === datum.elements[at]) ? datum : { ...datum, elements };
    }
    if (datum.kind !== 'handle' || depth >= MAX_DEPTH || !FOLLOWED.test(datum.type)) return datum;
    const { place } = datum;
    const link = place === undefined ? undefined : this.linkOf(place);
    if (place !== undefined) asked.set(place, link);
    const source = link?.createInfo ?? datum.createInfo;
    const createInfo = source?.type.startsWith(`${datum.type}CreateInfo`)
      ? this.link(source, asked, depth + 1)
      : undefined;
    if (!createInfo || createInfo === datum.createInfo) return datum;
    const identity = link && !place?.includes('[]') ? place : datum.identity;
    return { ...datum, ...link, state: 'live', identity, createInfo };
  }
}
