import type { Rule } from '../rule';
import { samplingByRegion } from './by-region';
import type { HazardCode } from './hazard';
import { recordedHazards } from './recorded';
import { recordedReportsOf, reportsOf } from './report';
import { surveyOf } from './survey';

const SUMMARIES: Readonly<Record<HazardCode, string>> = {
  'SYNC-HAZARD-READ-AFTER-WRITE':
    'A read of an attachment needs a dependency that names it and the write or layout transition before it.',
  'SYNC-HAZARD-WRITE-AFTER-READ':
    'A write or layout transition of an attachment needs a dependency that waits for the stages that read it before.',
  'SYNC-HAZARD-WRITE-AFTER-WRITE':
    'A write or layout transition of an attachment needs a dependency that names it and the write before it.',
  'SYNC-HAZARD-READ-RACING-WRITE': 'A subpass that reads an attachment must depend on the subpass that writes it.',
  'SYNC-HAZARD-WRITE-RACING-READ': 'A subpass that writes an attachment must depend on earlier ones that read it.',
  'SYNC-HAZARD-WRITE-RACING-WRITE': 'Of two subpasses that write an attachment, the later must depend on the earlier.',
};

const unorderedAccesses: Rule = {
  ids: Object.keys(SUMMARIES) as HazardCode[],
  severity: 'warning',
  summary: (code) => SUMMARIES[code as HazardCode],
  pass(pass, { report }) {
    const survey = surveyOf(pass);
    for (const finding of survey ? reportsOf(survey) : []) report(finding);
  },
  recording(calls, { report }) {
    for (const [survey, hazards] of recordedHazards(calls)) {
      for (const finding of recordedReportsOf(survey, hazards)) report(finding);
    }
  },
};

export const hazardRules: readonly Rule[] = [unorderedAccesses, samplingByRegion];
