import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { graphOf, writeGraphs } from '../../server/src/ide/graph';
import { withShownFindings } from '../../server/src/ide/passes';
import { analyze } from '../support/check';

const example = (name: string) => fs.readFileSync(path.join(__dirname, '../../examples', name), 'utf8');
const graphIn = (source: string, name = 'main.cpp') => graphOf(analyze(source, { name }).passes[0]);
const variantIn = (source: string, name?: string) => graphIn(source, name).variants[0];
const texts = (lines) => lines.map(({ text }) => text);
const edgesOf = ({ edges }) => edges.map((edge) => `${edge.from}>${edge.to} ${edge.kind}${edge.faulty ? '!' : ''}`);

const overlaps = (run, start, size) => Math.max(...run) > start + 1 && Math.min(...run) < start + size - 1;

/** A pass without attachments, with dependencies between these subpasses. */
function passWith(subpasses: number, ends: [number | string, number | string][], more = '') {
  const stage = 'VK_PIPELINE_STAGE_VERTEX_SHADER_BIT';
  return `void create(VkDevice device, uint32_t given) {
    VkSubpassDescription subpasses[${subpasses}] = {};
    VkSubpassDependency deps[] = { ${ends.map(([src, dst]) => `{ ${src}, ${dst}, ${stage}, ${stage} }`)} };
    VkRenderPassCreateInfo info = { VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO };
    info.subpassCount = ${subpasses}; info.pSubpasses = subpasses;
    info.dependencyCount = ${ends.length}; info.pDependencies = deps;
    ${more}
    vkCreateRenderPass(device, &info, nullptr, &pass);
  }`;
}

describe('the graph', () => {
  it('has the subpasses, the written dependencies and the implicit one', () => {
    const variant = variantIn(example('deferred.c'), 'main.c');
    assert.deepEqual(
      variant.nodes.map(({ lines }) => texts(lines).join(' ')),
      ['EXTERNAL', 'Subpass 0 GEOMETRY', 'Subpass 1 LIGHTING', 'EXTERNAL'],
    );
    const edges = ['before>s0 explicit', 's0>s1 explicit', 'before>s1 explicit', 's1>after implicit'];
    assert.deepEqual(edgesOf(variant), edges);
    assert.equal(variant.edges[1].heading.text, 'dependency 1 · BY_REGION');
    assert.deepEqual(texts(variant.edges[1].dst), ['FRAGMENT_SHADER', 'INPUT_ATTACHMENT_READ']);
  });

  it('follows each attachment from load to store, marking transitions', () => {
    const { rows } = variantIn(example('deferred.c'), 'main.c').grid;
    const cells = (row) => row.map(({ lines }) => texts(lines).join(', '));
    assert.deepEqual(cells(rows[0]), [
      '0 SCREEN, format ?',
      'CLEAR, UNDEFINED',
      '',
      'color 0, → COLOR_ATTACHMENT',
      'STORE, → PRESENT_SRC_KHR',
    ]);
    assert.deepEqual(cells(rows[4]).slice(2), [
      'depth/stencil, → DEPTH_STENCIL_ATTACHMENT',
      'input 3, → SHADER_READ_ONLY',
      'DONT_CARE, SHADER_READ_ONLY',
    ]);
  });

  it('points each value at its source', () => {
    const source = example('deferred.c');
    const { start, end } = variantIn(source, 'main.c').edges[1].dst[1].source;
    assert.equal(source.slice(start, end), 'VK_ACCESS_INPUT_ATTACHMENT_READ_BIT');
  });

  it('shows views, samples and resolves', () => {
    const { nodes, grid, notes } = variantIn(example('multiview.cpp'));
    assert.deepEqual(texts(nodes[1].lines), ['Subpass 0', 'scene', 'views 0, 1 (0x3)']);
    assert.deepEqual(texts(grid.rows[0][0].lines), ['0 color', 'R8G8B8A8_SRGB', '4 samples']);
    assert.equal(grid.rows[2][2].role, 'resolve');
    assert.deepEqual(texts(notes), ['Correlated: views 0, 1 (0x3)']);
  });

  it('has a variant for each branch', () => {
    const { variants } = graphIn(example('shadow_map_hpp.cpp'));
    assert.deepEqual(variants.map(({ condition, edges }) => `${condition}: ${edges[1].dst[0].text}`).sort(), [
      'toAtlas is false: FRAGMENT_SHADER',
      'toAtlas is true: TRANSFER',
    ]);
  });

  it('shows one variant for callers that give the same pass', () => {
    const variants = (first: string, second: string) => {
      const callers = `void a(VkDevice d) { create(d, ${first}); }\nvoid b(VkDevice d) { create(d, ${second}); }`;
      const { passes, diagnostics } = analyze(`${passWith(2, [['given', 1]])}\n${callers}`);
      return graphOf(withShownFindings(passes[0], diagnostics)).variants;
    };
    assert.deepEqual(
      variants('0', '0').map(({ condition }) => condition),
      [undefined],
    );
    assert.equal(variants('0', 'VK_SUBPASS_EXTERNAL').length, 2);
  });

  it('names an attachment after the image that gives its format', () => {
    const source = passWith(
      1,
      [[0, 0]],
      `VkAttachmentDescription all[1] = {}; all[0].format = gBuffer.normal.format;
      info.attachmentCount = 1; info.pAttachments = all;`,
    );
    assert.equal(variantIn(source).grid.rows[0][0].lines[0].text, '0 normal');
  });

  it('marks a faulty dependency, and draws one that is missing', () => {
    assert.deepEqual(edgesOf(variantIn(example('missing_by_region.c'), 'main.c')), ['s0>s0 explicit!']);
    const source = example('deferred.c').replace('.srcSubpass = GEOMETRY', '.srcSubpass = VK_SUBPASS_EXTERNAL');
    assert.ok(edgesOf(variantIn(source, 'main.c')).includes('s0>s1 missing!'));
  });

  it('does not blame a member that is left out for a fault of its struct', () => {
    const { src, faulty } = variantIn(example('depth_hazard.cpp')).edges[0];
    assert.deepEqual([faulty, src[1].text, src[1].style], [true, 'no access', 'muted']);
  });

  it('tells an unknown subpass from one that does not exist', () => {
    const { nodes } = variantIn(
      passWith(1, [
        ['given', 0],
        [0, 4],
      ]),
    );
    assert.deepEqual(
      nodes.map(({ kind }) => kind),
      ['external', 'unknown', 'subpass', 'absent', 'external'],
    );
  });

  it('shows the known bits of a mask and says that there may be more', () => {
    const { src } = variantIn(passWith(2, [[0, 1]], 'deps[0].srcStageMask |= given;')).edges[0];
    assert.deepEqual(
      src.map(({ text, style }) => `${style} ${text}`),
      ['stage VERTEX_SHADER', 'unknown more ?', 'muted no access'],
    );
  });

  it('says so when a list is unknown', () => {
    const { summary, notes } = variantIn(
      passWith(2, [[0, 1]], 'info.attachmentCount = given; info.pAttachments = all();'),
    );
    assert.equal(summary, '2 subpasses · ? attachments · 1 dependency');
    assert.match(notes[0].text, /^The attachments are unknown/);
  });

  it('lays out any dependencies without overlap, inside the picture, with the subpasses in order', () => {
    const end = fc.constantFrom<number | string>(0, 1, 2, 3, 'VK_SUBPASS_EXTERNAL', 'given');
    const property = fc.property(fc.array(fc.tuple(end, end), { minLength: 1, maxLength: 9 }), (ends) => {
      const { picture } = variantIn(passWith(3, ends));
      assert.doesNotMatch(JSON.stringify(picture), /NaN|null|undefined/);
      const groups = picture.shapes.filter(({ children }) => children[0].tag === 'rect');
      const boxes = groups.map(({ children }) => children[0].attributes as Record<string, number>);
      boxes.forEach((a, index) => {
        assert.ok(a.x >= 0 && a.y >= 0 && a.x + a.width <= picture.width && a.y + a.height <= picture.height);
        for (const b of boxes.slice(0, index)) {
          assert.ok(a.x >= b.x + b.width || b.x >= a.x + a.width || a.y >= b.y + b.height || b.y >= a.y + a.height);
        }
      });
      const wires = picture.shapes.filter(({ attributes }) => String(attributes.class).startsWith('wire'));
      for (const { children } of wires) {
        const numbers = String(children[0].attributes.d)
          .match(/[\d.]+/g)
          .map(Number);
        const [xs, ys] = [0, 1].map((axis) => numbers.filter((_, index) => index % 2 === axis));
        const isLoop = ys[0] === ys[1];
        const isCrossed = ({ x, y, width, height }) =>
          xs
            .slice(1)
            .some((_, at) => overlaps(xs.slice(at, at + 2), x, width) && overlaps(ys.slice(at, at + 2), y, height));
        assert.ok(isLoop || boxes.filter(isCrossed).length === 1, 'a wire passes behind its own card alone');
      }
      const subpasses = groups.filter(({ attributes }) => attributes.class === 'node subpass');
      assert.deepEqual(
        subpasses.map(({ detail }) => detail),
        ['Subpass 0', 'Subpass 1', 'Subpass 2'],
      );
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });
});

describe('the graph writers', () => {
  const deferred = () => graphIn(example('deferred.c'), 'main.c');
  const hostile = () => ({ ...deferred(), name: '<script>"]&`x`\\N\u0001\nend' });

  it('write well-formed SVG in which names stay text', () => {
    const svg = writeGraphs([hostile()], 'svg');
    assert.equal(XMLValidator.validate(svg), true);
    assert.ok(!svg.includes('<script') && !svg.includes('\u0001'));
    assert.match(svg, /class="wire implicit"[^]*>input 3</);
  });

  it('write each finding below the SVG picture', () =>
    assert.match(
      writeGraphs([graphIn(example('missing_by_region.c'), 'main.c')], 'svg'),
      />error VUID-.*02245<[^]*>Subpass 0 depends on itself/,
    ));

  it('write DOT with a dashed implicit edge and escaped names', () => {
    const dot = writeGraphs([hostile(), deferred()], 'dot');
    assert.match(dot, /p1v0_s1 -> p1v0_after \[.*style=dashed\];/);
    assert.ok(dot.includes('<b>&#60;script&#62;&#34;]&#38;`x`\\\\N  end</b>'));
  });

  it('write Mermaid with escaped names, and colour the faulty link of a later pass', () => {
    const text = writeGraphs([hostile(), graphIn(example('missing_by_region.c'), 'main.c')], 'mermaid');
    assert.ok(text.includes('subgraph p0v0["#60;script#62;#34;#93;#38;#96;x#96;#92;N  end"]'));
    const links = text.split('\n').filter((line) => / (-->|-\.->|~~~)/.test(line));
    assert.match(links[Number(/linkStyle (\d+) /.exec(text)[1])], /p1v0_s0 -->.* p1v0_s0$/);
  });
});
