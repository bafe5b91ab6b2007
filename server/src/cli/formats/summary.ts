import { countOf } from '../report';
import type { Report } from '../report';
import { plural } from '../terminal';

/** Such as "3 files, 14 render passes, 12 fully resolved: 1 error, 2 warnings". */
export function summary(report: Report): string {
  const { files, passes } = report;
  const seen = [plural(files, 'file'), plural(passes.length, 'render pass', 'render passes')];
  if (passes.length > 0) seen.push(`${passes.filter(({ resolved }) => resolved === 'full').length} fully resolved`);
  const counts = [
    plural(countOf(report, 'error'), 'error'),
    plural(countOf(report, 'warning'), 'warning'),
    plural(countOf(report, 'information'), 'information', 'information'),
    plural(countOf(report, 'hint'), 'hint'),
  ];
  return `${seen.join(', ')}: ${counts.filter((count) => !count.startsWith('0 ')).join(', ') || 'no findings'}`;
}
