// Where the spec demands an order that the layer does not check. docs/hazards.md gives the reason for each.
export const EXCEPTIONS: Record<string, RegExp> = {
  'an input read or a resolve in an unchanged layout':
    /^The (input attachment read|resolve write) .* is not ordered after the (?!\w+ transition)/,
  'a transition after a resolve': /^The \w+ transition .* is not ordered after the resolve write /,
};
