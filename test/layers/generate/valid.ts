// Random render passes that are valid on lavapipe with all its features on.
import type { Random } from '../../support/random';
import { EXTERNAL, UNUSED, referencesOf } from '../pass';
import type { Attachment, Dependency, Masks, Name, Pass, Reference, Subpass } from '../pass';
import * as words from './vocabulary';
import { aspectsOf, hasDepth, hasStencil, isColor } from './vocabulary';

export function validPass(random: Random): Pass {
  const pass: Pass = { version: random.pick([1, 2]), attachments: [], subpasses: [], dependencies: [] };
  for (let left = random.pick([1, 1, 2, 2, 3, 4]); left > 0; left--) pass.subpasses.push(newSubpass(pass, random));
  if (random.chance(0.1)) addAttachment(pass, random.pick(words.COLOR_FORMATS), '1');
  pass.attachments.forEach((_, index) => chooseOperations(pass, index, random));
  if (random.chance(0.3)) addViews(pass, random);
  addDependencies(pass, random);
  if (pass.version === 1 && random.chance(0.4)) addInputAspects(pass);
  return pass;
}

export function addAttachment(pass: Pass, format: Name, samples: Name) {
  const operations = { loadOp: 'DONT_CARE', storeOp: 'STORE', stencilLoadOp: 'DONT_CARE', stencilStoreOp: 'DONT_CARE' };
  return (
    pass.attachments.push({ format, samples, ...operations, initialLayout: 'UNDEFINED', finalLayout: 'GENERAL' }) - 1
  );
}

const COLOR_LAYOUTS = ['COLOR_ATTACHMENT_OPTIMAL', 'COLOR_ATTACHMENT_OPTIMAL', 'GENERAL', 'ATTACHMENT_OPTIMAL'];

function depthLayouts(format: Name) {
  const combined = ['DEPTH_STENCIL_ATTACHMENT_OPTIMAL', 'DEPTH_STENCIL_READ_ONLY_OPTIMAL', 'GENERAL'];
  const own = !hasStencil(format)
    ? ['DEPTH_ATTACHMENT_OPTIMAL', 'DEPTH_READ_ONLY_OPTIMAL']
    : !hasDepth(format)
      ? ['STENCIL_ATTACHMENT_OPTIMAL', 'STENCIL_READ_ONLY_OPTIMAL']
      : ['DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL', 'DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL'];
  return [combined[0], combined[0], ...combined, ...own];
}

function newSubpass(pass: Pass, random: Random): Subpass {
  const samples = random.pick(['1', '1', '4']);
  const taken = new Set<number>();
  const take = (formats: Name[], wanted: Name, reuse: number) => {
    const fitting = [...pass.attachments.keys()].filter((index) => {
      const { format, samples } = pass.attachments[index];
      return formats.includes(format) && samples === wanted && !taken.has(index);
    });
    const reused = fitting.length && random.chance(reuse);
    const index = reused ? random.pick(fitting) : addAttachment(pass, random.pick(formats), wanted);
    taken.add(index);
    return index;
  };
  const formatOf = ({ attachment }: Reference) => pass.attachments[attachment].format;
  const unused = (): Reference => ({ attachment: UNUSED, layout: random.pick(['UNDEFINED', 'GENERAL']) });
  const color = (formats: Name[], wanted: Name) => ({
    attachment: take(formats, wanted, 0.5),
    layout: random.pick(COLOR_LAYOUTS),
  });
  const input = (attachment: number, layout: Name): Reference => {
    const aspectMask = random.some(aspectsOf(pass.attachments[attachment].format), 1, 2);
    return { attachment, layout, aspectMask };
  };

  const inputs = random.times(0, pass.subpasses.length ? 2 : Number(random.chance(0.3)), () => {
    if (random.chance(0.1)) return unused();
    const isDepth = random.chance(0.3);
    const readOnly = isDepth ? 'DEPTH_STENCIL_READ_ONLY_OPTIMAL' : 'SHADER_READ_ONLY_OPTIMAL';
    const attachment = take(isDepth ? words.DEPTH_FORMATS : words.COLOR_FORMATS, random.pick(['1', samples]), 0.9);
    return input(attachment, random.pick([readOnly, readOnly, 'GENERAL', 'READ_ONLY_OPTIMAL']));
  });
  const colors = random.times(Number(random.chance(0.85)), 3, () =>
    random.chance(0.08) ? unused() : color(words.COLOR_FORMATS, samples),
  );
  const subpass: Subpass = { inputs, colors };
  if (colors[0] && colors[0].attachment !== UNUSED && random.chance(0.12)) {
    colors[0].layout = random.pick(['GENERAL', 'GENERAL', 'ATTACHMENT_FEEDBACK_LOOP_OPTIMAL']);
    inputs.push(input(colors[0].attachment, colors[0].layout));
  }
  if (random.chance(samples === '4' ? 0.7 : 0.05)) {
    subpass.resolves = colors.map((source) =>
      source.attachment !== UNUSED && samples === '4' && random.chance(0.85)
        ? color([formatOf(source)], '1')
        : unused(),
    );
  }
  if (random.chance(0.65)) {
    const attachment = take(words.DEPTH_FORMATS, samples, 0.7);
    const { format } = pass.attachments[attachment];
    const depth: Reference = { attachment, layout: random.pick(depthLayouts(format)) };
    subpass.depthStencil = depth;
    if (pass.version === 2 && aspectsOf(format).length === 2 && random.chance(0.3)) {
      depth.layout = random.pick(['DEPTH_ATTACHMENT_OPTIMAL', 'DEPTH_READ_ONLY_OPTIMAL']);
      depth.stencilLayout = random.pick(['STENCIL_ATTACHMENT_OPTIMAL', 'STENCIL_READ_ONLY_OPTIMAL', 'GENERAL']);
    } else if (depth.layout === 'DEPTH_STENCIL_READ_ONLY_OPTIMAL' && random.chance(0.3)) {
      inputs.push(input(attachment, depth.layout));
    }
    if (pass.version === 2 && samples === '4' && random.chance(0.7)) {
      const reference = { attachment: take([format], '1', 0.3), layout: 'DEPTH_STENCIL_ATTACHMENT_OPTIMAL' };
      const depthResolveMode = random.pick(hasStencil(format) ? ['SAMPLE_ZERO'] : ['SAMPLE_ZERO', 'AVERAGE']);
      const stencilResolveMode = hasStencil(format) ? 'SAMPLE_ZERO' : 'NONE';
      subpass.depthResolve = { depthResolveMode, stencilResolveMode, reference };
    }
  } else if (random.chance(0.15)) subpass.depthStencil = unused();
  if (pass.version === 2 && samples === '1' && random.chance(0.1)) {
    subpass.singleSampled = { enable: random.chance(0.8), samples: '4' };
    if (subpass.depthStencil)
      subpass.depthResolve = { depthResolveMode: 'SAMPLE_ZERO', stencilResolveMode: 'SAMPLE_ZERO' };
  }
  return subpass;
}

function chooseOperations(pass: Pass, index: number, random: Random) {
  const attachment: Attachment = pass.attachments[index];
  const names = (reference?: Reference) => reference?.attachment === index;
  const first = pass.subpasses.find((subpass) => referencesOf(subpass).some(names));
  const startsAsRead = first && referencesOf(first).some((use) => names(use) && /READ_ONLY/.test(`${use.layout}`));
  const loads = words.LOAD_OPS.filter((op) => op !== 'CLEAR' || !(startsAsRead || first?.inputs?.some(names)));
  const { format } = attachment;
  const layouts = [
    ...(isColor(format) ? [...COLOR_LAYOUTS, 'PRESENT_SRC', 'PRESENT_SRC'] : depthLayouts(format)),
    ...['SHADER_READ_ONLY_OPTIMAL', 'TRANSFER_SRC_OPTIMAL'],
  ];
  attachment.loadOp = random.pick([...loads, ...loads.slice(0, -1)]);
  attachment.storeOp = random.pick(words.STORE_OPS);
  attachment.stencilLoadOp = random.pick(loads);
  attachment.stencilStoreOp = random.pick(words.STORE_OPS);
  const keeps = attachment.loadOp === 'LOAD' || (hasStencil(format) && attachment.stencilLoadOp === 'LOAD');
  attachment.initialLayout = keeps || random.chance(0.2) ? random.pick(layouts) : 'UNDEFINED';
  attachment.finalLayout = random.pick(layouts);
  if (random.chance(0.05)) attachment.flags = ['MAY_ALIAS'];
  if (pass.version === 2 && aspectsOf(format).length === 2 && random.chance(0.35)) {
    const stencilLayouts = ['STENCIL_ATTACHMENT_OPTIMAL', 'STENCIL_READ_ONLY_OPTIMAL', 'GENERAL'];
    attachment.finalLayout = random.pick(['DEPTH_ATTACHMENT_OPTIMAL', 'DEPTH_READ_ONLY_OPTIMAL']);
    attachment.stencilLayouts = {
      stencilInitialLayout: attachment.stencilLoadOp === 'LOAD' ? random.pick(stencilLayouts) : 'UNDEFINED',
      stencilFinalLayout: random.pick(stencilLayouts),
    };
  }
}

function addViews(pass: Pass, random: Random) {
  for (const subpass of pass.subpasses) subpass.viewMask = random.pick([1, 2, 3, 3, 3, 0b1100, 0b111111]);
  if (random.chance(0.6)) pass.correlationMasks = random.pick([[3], [1, 2], [3, 12], [0]]);
}

function addInputAspects(pass: Pass) {
  const aspects = pass.subpasses.flatMap(({ inputs = [] }, subpass) =>
    inputs.flatMap(({ aspectMask }, inputAttachmentIndex) =>
      aspectMask ? { subpass, inputAttachmentIndex, aspectMask } : [],
    ),
  );
  if (aspects.length) pass.inputAspects = aspects;
}

function addDependencies(pass: Pass, random: Random) {
  const { subpasses } = pass;
  const link = (from: Dependency['srcSubpass'], to: Dependency['dstSubpass']) =>
    pass.dependencies.push(validDependency(pass, from, to, random));
  const usedBy = (subpass: Subpass) => referencesOf(subpass).map(({ attachment }) => attachment);
  if (random.chance(0.7)) link(EXTERNAL, 0);
  subpasses.forEach((subpass, index) => {
    if (index > 0) {
      link(index - 1, index);
      const idle = usedBy(subpasses[index - 1]).filter((used) => used !== UNUSED && !usedBy(subpass).includes(used));
      if (random.chance(0.5)) subpass.preserves = random.some([...new Set(idle)], 1, 2);
    }
    if (index > 1 && random.chance(0.3)) link(0, index);
    if (random.chance(0.25)) link(index, index);
  });
  if (random.chance(0.5)) link(subpasses.length - 1, EXTERNAL);
  if (random.chance(0.2)) pass.dependencies = random.shuffled(pass.dependencies);
}

export function validDependency(
  pass: Pass,
  srcSubpass: Dependency['srcSubpass'],
  dstSubpass: Dependency['dstSubpass'],
  random: Random,
): Dependency {
  const isWide = pass.version === 2 && random.chance(0.25);
  const isSelf = srcSubpass === dstSubpass;
  const earlier = { ...words.EARLIER_STAGES, ...(isWide && words.WIDE_EARLIER_STAGES) };
  const graphics = { ...words.FRAMEBUFFER_STAGES, ...earlier, ...words.META_STAGES };
  const side = (subpass: number | string, isSource: boolean) => {
    const rare = isSelf ? (isSource ? earlier : undefined) : subpass === EXTERNAL ? words.allStages(isWide) : graphics;
    const table: Record<string, string[]> = (random.chance(0.45) && rare) || words.FRAMEBUFFER_STAGES;
    const stages = random.some(Object.keys(table), isSelf || random.chance(0.96) ? 1 : 0, 2);
    const accesses = [...new Set(stages.flatMap((stage) => table[stage]))];
    return [stages, random.some(random.chance(0.15) ? [...accesses, 'MEMORY_READ', 'MEMORY_WRITE'] : accesses, 0, 3)];
  };
  const [srcStageMask, srcAccessMask] = side(srcSubpass, true);
  const [dstStageMask, dstAccessMask] = side(dstSubpass, false);
  const masks: Masks = { srcStageMask, srcAccessMask, dstStageMask, dstAccessMask };
  const ignored: Masks = { srcStageMask: [], srcAccessMask: [], dstStageMask: [], dstAccessMask: [] };

  const flags = isSelf || random.chance(0.5) ? ['BY_REGION'] : [];
  const dependency: Dependency = {
    srcSubpass,
    dstSubpass,
    flags,
    ...(isWide ? { ...ignored, barrier: masks } : masks),
  };
  if (pass.subpasses[0]?.viewMask && srcSubpass !== EXTERNAL && dstSubpass !== EXTERNAL) {
    if (isSelf || random.chance(0.6)) flags.push('VIEW_LOCAL');
    if (!isSelf && flags.includes('VIEW_LOCAL') && random.chance(0.4)) dependency.viewOffset = random.pick([-1, 0, 1]);
  }
  if (random.chance(0.05)) flags.push('DEVICE_GROUP');
  return dependency;
}
