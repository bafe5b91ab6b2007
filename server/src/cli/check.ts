// `vkpass check`.
import type { FixResult } from './fix';
import type { CheckOptions } from './options';
import { countOf, reportOf } from './report';
import type { Report } from './report';
import { Sources } from './sources';
import { complain, displayPath, EXIT, plural, print, Refusal, STDERR, STDOUT, wantsColor, write } from './terminal';
import { checkAll } from './threads';

/** Returns the exit status. */
export async function check(paths: readonly string[], options: CheckOptions): Promise<number> {
  if (options.diff && options.format !== 'pretty') throw new Refusal('--diff prints a patch, so it takes no --format');
  const sources = await Sources.find(paths, options);
  if (options.diff) return showPatch(sources, options);

  const fixed =
    options.fix || options.unsafeFixes ? await (await import('./fix')).fixFiles(sources, options) : undefined;
  const report = await reportOn(sources, options);
  // Fixed standard input goes to standard output, which leaves the other for the report.
  if (fixed && sources.stdin) print(sources.stdin);
  const output = fixed && sources.stdin ? STDERR : STDOUT;
  write(output, await formatReport(report, options.format, wantsColor(output)));

  if (fixed) complain(`fixed ${describe(fixed)}`);
  if (sources.files.length === 0 && report.skipped.length === 0) complain('found no C or C++ file to check');
  for (const { file, message } of report.failures)
    complain(`${file}: checked only in part after an internal error: ${message}`);
  const warnings = countOf(report, 'warning');
  const hasTooManyWarnings = warnings > (options.maxWarnings ?? Infinity);
  if (hasTooManyWarnings) complain(`${plural(warnings, 'warning')}, and --max-warnings allows ${options.maxWarnings}`);
  if (nameFailures(sources, fixed)) return EXIT.failed;
  return countOf(report, 'error') > 0 || hasTooManyWarnings ? EXIT.findings : EXIT.clean;
}

export async function reportOn(sources: Sources, options: Partial<CheckOptions> = {}): Promise<Report> {
  const results = await checkAll(sources, options);
  const checked = sources.files.filter((file) => !sources.skipped.has(file));
  return reportOf(results, checked.length, sources.skipped.values());
}

async function formatReport(report: Report, format: CheckOptions['format'], hasColor: boolean): Promise<string> {
  switch (format) {
    case 'pretty':
      return (await import('./formats/pretty')).pretty(report, hasColor);
    case 'gcc':
      return (await import('./formats/gcc')).gcc(report);
    case 'json':
      return (await import('./formats/json')).json(report);
    case 'sarif':
      return (await import('./formats/sarif')).sarif(report);
    case 'github':
      return (await import('./formats/github')).github(report);
  }
}

async function showPatch(sources: Sources, options: CheckOptions): Promise<number> {
  const result = await (await import('./fix')).fixFiles(sources, options);
  print(Buffer.concat(result.patches));
  complain(`would fix ${describe(result)}`);
  if (nameFailures(sources, result)) return EXIT.failed;
  return result.files > 0 ? EXIT.findings : EXIT.clean;
}

function describe({ findings, files }: FixResult): string {
  return `${plural(findings, 'finding')} in ${plural(files, 'file')}`;
}

/** Names every file that was left out. Returns whether any of them should fail the run. */
function nameFailures({ skipped }: Sources, { unfixed = [] }: Partial<FixResult> = {}): boolean {
  for (const { file, reason } of skipped.values()) complain(`${displayPath(file)}: not checked: ${reason}`);
  for (const { file, reason } of unfixed) complain(`${displayPath(file)}: not fixed: ${reason}`);
  return unfixed.length > 0 || [...skipped.values()].some(({ isFailure }) => isFailure);
}
