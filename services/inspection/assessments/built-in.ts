import type { Assessment } from '../../../platform/content/assessment';
import { attachmentsAssessment } from './attachments.assessment';
import { coreAssessment } from './core.assessment';
import { linksAssessment } from './links.assessment';
import { reputationAssessment } from './reputation.assessment';
import { textAssessment } from './text.assessment';
import { wordsAssessment } from './words.assessment';

export const BUILT_IN_ASSESSMENTS: readonly Assessment[] = [
  coreAssessment,
  textAssessment,
  wordsAssessment,
  linksAssessment,
  attachmentsAssessment,
  reputationAssessment,
];
