// Rules that the layer leaves out, decided on the generator's own model, so that an error of ours is not taken on trust.
import type { Sample } from './generate';
import { EXTERNAL, UNUSED, referencesOf, type Pass, type Struct, type Subpass } from './pass';

/** Without the elements that a smaller count hides. */
export function passAsRead({ pass, info }: Sample): Pass {
  const counted = <Item>(items: Item[] | undefined, { members }: Struct, count: string) =>
    items?.slice(0, members[count] as number | undefined);
  const subpasses = counted(pass.subpasses, info, 'subpassCount').map((subpass, index) => {
    const written = info.members.pSubpasses?.[index] ?? info;
    return {
      ...subpass,
      inputs: counted(subpass.inputs, written, 'inputAttachmentCount'),
      colors: counted(subpass.colors, written, 'colorAttachmentCount'),
      resolves: counted(subpass.resolves, written, 'colorAttachmentCount'),
      preserves: counted(subpass.preserves, written, 'preserveAttachmentCount'),
    };
  });
  const attachments = counted(pass.attachments, info, 'attachmentCount');
  return { ...pass, attachments, subpasses, dependencies: counted(pass.dependencies, info, 'dependencyCount') };
}

const usedBy = (subpass: Subpass) =>
  referencesOf(subpass)
    .map(({ attachment }) => attachment)
    .filter((attachment) => attachment !== UNUSED);

const sourcesOf = ({ dependencies }: Pass, index: number) =>
  dependencies.flatMap(({ srcSubpass, dstSubpass }) =>
    dstSubpass === index && srcSubpass !== EXTERNAL && srcSubpass < index ? [srcSubpass] : [],
  );

const waitsFor = (pass: Pass, later: number, earlier: number): boolean =>
  sourcesOf(pass, later).some((source) => source === earlier || waitsFor(pass, source, earlier));

export function preservesFromNowhere(pass: Pass) {
  const heldBy = (index: number) => [...usedBy(pass.subpasses[index]), ...(pass.subpasses[index].preserves ?? [])];
  return pass.subpasses.some(({ preserves = [] }, index) =>
    preserves.some((attachment) => !sourcesOf(pass, index).flatMap(heldBy).includes(attachment)),
  );
}

export function hasUnorderedUses(pass: Pass) {
  const mayWrite = (writer: Subpass, other: Subpass) =>
    usedBy({ ...writer, inputs: [] }).some((attachment) => usedBy(other).includes(attachment));
  return pass.subpasses.some((second, later) =>
    pass.subpasses
      .slice(0, later)
      .some(
        (first, earlier) => !waitsFor(pass, later, earlier) && (mayWrite(first, second) || mayWrite(second, first)),
      ),
  );
}

export function hasTwoLayouts(subpass: Subpass) {
  const used = referencesOf(subpass).filter(({ attachment }) => attachment !== UNUSED);
  return used.some((a) => used.some((b) => a.attachment === b.attachment && a.layout !== b.layout));
}
