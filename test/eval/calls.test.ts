import assert from 'node:assert/strict';
import { analyze, findings } from '../support/check';
import { create, indicesIn, reads } from './reading';

const ONE = create('&r', 1);
const VECTOR = create('r.data()', 'r.size()');
const BUILDER = `class Builder {
 public:
  Builder &add(uint32_t slot) { r.push_back({slot}); return *this; }
  void finish(VkDevice device) ${VECTOR}
 private:
  std::vector<VkAttachmentReference> r;
};`;

describe('reading calls', () => {
  reads([
    [
      'a factory',
      '4',
      `Ref r = make(4); ${ONE}`,
      'static Ref make(uint32_t slot) { Ref r{}; r.attachment = slot; return r; }',
    ],
    [
      'a default argument',
      '6',
      `Ref r = make(); ${ONE}`,
      'Ref make(uint32_t slot = 6);\nRef make(uint32_t slot) { return {slot}; }',
    ],
    ['an out-parameter', '5', `Ref r; fill(&r); ${ONE}`, 'void fill(Ref *out) { *out = Ref{5}; }'],
    [
      'overloads',
      '2',
      `Ref r; set(r); ${ONE}`,
      'void set(VkAttachmentReference2 &r) { r.attachment = 1; }\nvoid set(VkAttachmentReference &r) { r.attachment = 2; }',
    ],
    ['a returned vector', '1,2', `auto r = both(); ${VECTOR}`, 'std::vector<Ref> both() { return {{1, 2}, {2, 2}}; }'],
    [
      'a template',
      '3',
      `auto r = make<Ref, 3>(); ${ONE}`,
      'template <class T, int N> T make() { T t{}; t.attachment = N; return t; }',
    ],
    [
      'a template that tests its type',
      '1',
      `auto r = make<Ref>(); ${ONE}`,
      'template <class T> T make() { T t{}; if constexpr (std::is_same_v<T, VkAttachmentReference2>) t.attachment = 2; else if (std::is_same<T, Ref>::value) t.attachment = 1; return t; }',
    ],
    [
      'a lambda',
      '1,2',
      `std::vector<Ref> r; auto add = [&](uint32_t slot) { r.push_back({slot}); }; add(1); add(2); ${VECTOR}`,
    ],
    ['a capture by copy', '1', `uint32_t k = 1; auto get = [=] { return k; }; k = 2; Ref r{get()}; ${ONE}`],
    ['a callback given to unseen code', '?', `Ref r{1}; later([&] { r.attachment = 2; }); ${ONE}`],
    [
      'a constructor',
      '7',
      `Slot s(3); Ref r{s.index + s.base}; ${ONE}`,
      'struct Slot { Slot(int i) : index(i) {} int index; int base = 4; };',
    ],
    ['a builder chain', '1,2', 'Builder().add(1).add(2).finish(device);', BUILDER],
    [
      'an override',
      '2',
      `Derived d; Ref r{d.get()}; ${ONE}`,
      'struct Base { virtual uint32_t slot() { return 1; } uint32_t get() { return slot(); } };\nstruct Derived : Base { uint32_t slot() override { return 2; } };',
    ],
    [
      'what callers pass',
      '8 | 9',
      'make(device, 8); make(device, 9);',
      `void make(VkDevice device, uint32_t slot) { Ref r{slot}; ${ONE} }`,
    ],
    ['recursion', '?', `Ref r{down(n)}; ${ONE}`, 'uint32_t down(uint32_t k) { return down(k - 1); }'],
    [
      'a helper that is given up',
      '?',
      `Ref r{}; uint32_t k = 1; spin(k); r.attachment = k; ${ONE}`,
      `void spin(uint32_t &k) { k = 2; ${'if (next()) k++; else if (other(k)) k--;'.repeat(12)} }`,
    ],
  ]);

  const app = (members: string) => `class App {
    void createPass() { VkAttachmentReference r{slot}; ${ONE} }
    ${members}
    uint32_t slot = 1; VkDevice device; };`;
  it('takes a member from the method that sets it first', () => {
    assert.equal(indicesIn(app('void choose() { slot = 5; } void start() { choose(); createPass(); }')), '5');
  });
  it('keeps a member across a call that cannot be a method', () => {
    assert.equal(indicesIn(app('void start() { slot = 5; pollEvents(); createPass(); }')), '5');
  });
  it('forgets a member when a method out of sight runs', () => {
    assert.equal(indicesIn(app('void poll(); void start() { slot = 5; poll(); createPass(); }')), '?');
  });
  it("does not take a member's initializer for its value", () => assert.equal(indicesIn(app('')), '?'));
  it('does not trust the body of a virtual method', () => {
    assert.equal(
      indicesIn(`struct A { virtual int slot() { return 1; } void f() { VkAttachmentReference r{slot()}; ${ONE} } };`),
      '?',
    );
  });
  it('follows a helper into a header', () => {
    const files = {
      'include/engine/slots.h':
        'namespace gfx { constexpr int kBase = 2; inline int slot(int i) { return kBase + i; } }',
    };
    const source = `#include "engine/slots.h"\nvoid f() { VkAttachmentReference r{gfx::slot(1)}; ${ONE} }`;
    assert.equal(indicesIn(source, { files, includeFolders: ['include'] }), '3');
  });
  it('reports a mistake once, however many callers meet it', () => {
    const source = `void make(int slot) { VkAttachmentReference r{3, VK_IMAGE_LAYOUT_GENERAL}; ${ONE} } void f() { make(1); make(2); }`;
    assert.equal(findings(source, { only: /00834/ }).length, 1);
  });

  for (const call of [
    'VK_CHECK(vkCreateRenderPass(d, &info, 0, &p));',
    'if (table->vkCreateRenderPass(d, &info, 0, &p)) return;',
    'qvkCreateRenderPass(d, &info, 0, &p);',
    'vk::CreateRenderPass(d, &info, 0, &p);',
    'p = cached(info);',
    'p = gpu.createRenderPass(info);',
  ]) {
    it(`finds the pass in ${call}`, () => {
      const source = `VkRenderPass cached(const VkRenderPassCreateInfo &info);
        void f(VkDevice d) { VkRenderPassCreateInfo info{}; VkRenderPass p; ${call} }`;
      assert.deepEqual(
        analyze(source).passes.map(({ resolved }) => resolved),
        ['full'],
      );
    });
  }

  const recording = (guard: string, scope: string) =>
    findings(
      `${guard}\nvoid f(VkCommandBuffer c, const VkRenderPassBeginInfo &b) {
      { vkCmdBeginRenderPass(c, &b, VK_SUBPASS_CONTENTS_INLINE); ${scope} } vkEndCommandBuffer(c); }`,
      { only: /00060/ },
    ).length;
  it('lets a destructor end a pass', () => {
    assert.equal(recording('struct Guard { VkCommandBuffer c; };', 'Guard g{c};'), 1);
    assert.equal(
      recording('struct Guard { VkCommandBuffer c; ~Guard() { vkCmdEndRenderPass(c); } };', 'Guard g{c};'),
      0,
    );
    assert.equal(
      recording(
        'template <class F> struct Defer { F f; ~Defer() { f(); } };',
        'Defer d{[&] { vkCmdEndRenderPass(c); }};',
      ),
      0,
    );
    assert.equal(recording('struct Guard { int c; ~Guard(); };', 'Guard g{};'), 0);
    assert.equal(recording('', 'auto g = onExit([&] { vkCmdEndRenderPass(c); });'), 0);
  });
});

describe('reading vulkan.hpp', () => {
  const finish = 'vk::RenderPassCreateInfo info({}, {}, s); gpu.createRenderPass(info);';
  const start = 'vk::Device gpu(device); vk::AttachmentReference r[] = {{1, vk::ImageLayout::eGeneral}, {2}};';
  const point = 'vk::PipelineBindPoint::eGraphics';
  const set = 'auto s = vk::SubpassDescription().setColorAttachments(r);';
  reads([
    ['counts and pointers', '1,2', `${start} vk::SubpassDescription s({}, ${point}, 0, nullptr, 2, r); ${finish}`],
    ['an array proxy', '1,2', `${start} vk::SubpassDescription s({}, ${point}, {}, r); ${finish}`],
    ['one object as a proxy', '2', `${start} vk::SubpassDescription s({}, ${point}, nullptr, r[1]); ${finish}`],
    ['setters', '1,2', `${start} ${set} ${finish}`],
    [
      'designators',
      '1',
      `${start} vk::SubpassDescription s{.colorAttachmentCount = 1, .pColorAttachments = r}; ${finish}`,
    ],
    ['constants', '4294967295,2', `${start} r[0].setAttachment(vk::AttachmentUnused); ${set} ${finish}`],
    [
      'using namespace',
      '1,2',
      `using namespace vk; ${start} SubpassDescription s; s.setColorAttachments(r); ${finish}`,
    ],
    ['a unique handle', '1,2', `${start} ${set} auto p = gpu.createRenderPassUnique({{}, 0, nullptr, 1, &s});`],
    ['raii', '1,2', `${start} ${set} vk::raii::RenderPass p(owner, vk::RenderPassCreateInfo({}, {}, s));`],
    [
      'version 2',
      '3',
      `vk::Device gpu(device); vk::AttachmentReference2 r(3); vk::SubpassDescription2 s({}, ${point}, 0, {}, r);
      gpu.createRenderPass2(vk::RenderPassCreateInfo2({}, {}, s));`,
    ],
    [
      'a structure chain',
      '1,2',
      `${start} ${set} vk::StructureChain<vk::RenderPassCreateInfo, vk::RenderPassMultiviewCreateInfo> c;
      c.get<vk::RenderPassCreateInfo>().setSubpasses(s); gpu.createRenderPass(c.get());`,
    ],
    [
      'a deduced structure chain',
      '1,2',
      `${start} ${set}
      vk::StructureChain c{vk::RenderPassCreateInfo({}, {}, s), vk::RenderPassMultiviewCreateInfo{}}; gpu.createRenderPass(c.get());`,
    ],
  ]);
});
