import type { Finding } from '../../rules/rule';
import { locate } from '../../syntax/span';
import type { Label } from './types';

export function isFault({ severity }: Pick<Finding, 'severity'>): boolean {
  return severity === 'error' || severity === 'warning';
}

/** Gives a function that turns a label red when an error or a warning points into its source. */
export function markFaults(findings: readonly Finding[]): (label: Label) => Label {
  const faults = findings.filter(isFault).map(({ span, message }) => ({ ...locate(span), message }));
  return (label) => {
    const { source, omitted = '' } = label;
    const fault = faults.find(
      ({ file, start, end, message }) =>
        source?.file === file && source.start <= start && end <= source.end && message.includes(omitted),
    );
    return fault && label.style !== 'title' ? { ...label, style: 'faulty', detail: fault.message } : label;
  };
}
