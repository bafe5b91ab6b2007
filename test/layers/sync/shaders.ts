// The smallest SPIR-V modules that make the layer see a draw's accesses, so that no shader compiler is needed.

const OP = {
  memoryModel: 14,
  entryPoint: 15,
  executionMode: 16,
  capability: 17,
  typeVoid: 19,
  typeInt: 21,
  typeFloat: 22,
  typeVector: 23,
  typeImage: 25,
  typePointer: 32,
  typeFunction: 33,
  constantNull: 46,
  function: 54,
  functionEnd: 56,
  variable: 59,
  load: 61,
  store: 62,
  decorate: 71,
  imageRead: 98,
  label: 248,
  return: 253,
};
const HEADER = [0x07230203, 0x10000, 0, 100, 0];
const NAME_MAIN = [0x6e69616d, 0];
const [SHADER, INPUT_ATTACHMENT] = [1, 40];
const [VERTEX, FRAGMENT] = [0, 4];
const [UNIFORM_CONSTANT, OUTPUT] = [0, 3];
const [LOCATION, BINDING, DESCRIPTOR_SET, INPUT_INDEX] = [30, 33, 34, 43];
const [ORIGIN_UPPER_LEFT, SUBPASS_DATA] = [7, 6];

function shader(model: number, inputCount: number, outputCount: number): number[] {
  let lastId = 0;
  const ids = (count: number) => Array.from({ length: count }, () => ++lastId);
  const [main, nothing, signature, float, vec4, int, ivec2, image, imagePointer, outPointer, origin, black] = ids(12);
  const [inputs, outputs] = [ids(inputCount), ids(outputCount)];
  const instructions = [
    [OP.capability, SHADER],
    [OP.capability, INPUT_ATTACHMENT],
    [OP.memoryModel, 0, 1],
    [OP.entryPoint, model, main, ...NAME_MAIN, ...outputs],
    ...(model === FRAGMENT ? [[OP.executionMode, main, ORIGIN_UPPER_LEFT]] : []),
    ...outputs.map((id, index) => [OP.decorate, id, LOCATION, index]),
    ...inputs.flatMap((id, index) => [
      [OP.decorate, id, DESCRIPTOR_SET, 0],
      [OP.decorate, id, BINDING, index],
      [OP.decorate, id, INPUT_INDEX, index],
    ]),
    [OP.typeVoid, nothing],
    [OP.typeFunction, signature, nothing],
    [OP.typeFloat, float, 32],
    [OP.typeVector, vec4, float, 4],
    [OP.typeInt, int, 32, 1],
    [OP.typeVector, ivec2, int, 2],
    [OP.typeImage, image, float, SUBPASS_DATA, 0, 0, 0, 2, 0],
    [OP.typePointer, imagePointer, UNIFORM_CONSTANT, image],
    [OP.typePointer, outPointer, OUTPUT, vec4],
    [OP.constantNull, ivec2, origin],
    [OP.constantNull, vec4, black],
    ...inputs.map((id) => [OP.variable, imagePointer, id, UNIFORM_CONSTANT]),
    ...outputs.map((id) => [OP.variable, outPointer, id, OUTPUT]),
    [OP.function, nothing, main, 0, signature],
    [OP.label, ...ids(1)],
    ...inputs.flatMap((id) => {
      const [loaded, texel] = ids(2);
      return [
        [OP.load, image, loaded, id],
        [OP.imageRead, vec4, texel, loaded, origin],
      ];
    }),
    ...outputs.map((id) => [OP.store, id, black]),
    [OP.return],
    [OP.functionEnd],
  ];
  return [...HEADER, ...instructions.flatMap(([op, ...operands]) => [((operands.length + 1) << 16) | op, ...operands])];
}

/** C definitions of `vertex_code` and `fragment_code[inputs][outputs]`. A module's first word is its length. */
export function shaderTables(most: number): string {
  const braces = (words: number[]) => `{${[words.length, ...words]}}`;
  const upToMost = (make: (count: number) => string) => `{${Array.from({ length: most + 1 }, (_, n) => make(n))}}`;
  const fragments = upToMost((inputs) => upToMost((outputs) => braces(shader(FRAGMENT, inputs, outputs))));
  return `static const uint32_t vertex_code[] = ${braces(shader(VERTEX, 0, 0))};
static const uint32_t fragment_code[${most + 1}][${most + 1}][256] = ${fragments};
`;
}
