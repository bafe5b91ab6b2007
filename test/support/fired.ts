// What the tests have shown of each rule; test/rules/catalog.test.ts holds it against the rule list.
type Findings = readonly { code: string }[];

/** Codes that a test has seen in a finding. */
export const firedCodes = new Set<string>();
/** Codes that one and the same test has seen on one program and not on another. */
export const contrastedCodes = new Set<string>();

let runs: { seen: Findings; all: Findings }[] = [];

/** `seen` are those of `all` the findings that the test looks at. */
export function recordRun(seen: Findings, all = seen) {
  runs.push({ seen, all });
}

export function closeTest() {
  for (const { code } of runs.flatMap(({ seen }) => seen)) {
    firedCodes.add(code);
    if (runs.some(({ all }) => all.every((finding) => finding.code !== code))) contrastedCodes.add(code);
  }
  runs = [];
}
