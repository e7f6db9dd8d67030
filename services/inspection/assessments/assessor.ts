import { parse } from 'graphql';
import { sharedLoader } from '../../../platform/async/batching';
import {
  type Assessment,
  type Measurements,
  runAssessment,
  unknown,
  type Wanted,
} from '../../../platform/content/assessment';
import type { AssessmentSpec } from '../../../platform/content/declaration';
import type { MeasureRequest } from '../../../platform/content/protocol.types';
import { entityOf, type Submission } from '../../../platform/content/submission';
import type { Peers } from '../../../platform/graphql/peers';
import type { RulesetSettings } from '../../../rules/ruleset';

export interface AssessmentRequest {
  /** For `Δ`, the previous revision stands in as its content. */
  submission: Submission;
  settings: RulesetSettings;
}

type Request = AssessmentRequest & Wanted;

/** An assessment behind a loader that all inspections in flight share. */
export interface Assessor {
  spec: AssessmentSpec;
  /** The duration is this request's share of its batch. */
  assess(request: Request): Promise<{ measurements: Measurements; durationMs: number }>;
}

const MEASURE = parse(`
  query Measure($assessment: String!, $requests: [MeasureRequest!]!) {
    measure(assessment: $assessment, requests: $requests)
  }`);

export function ownAssessor(assessment: Assessment<AssessmentRequest>): Assessor {
  return batched(assessment, (requests) => runAssessment(assessment, requests));
}

/** An assessment that a content service has declared and runs. */
export function serviceAssessor(spec: AssessmentSpec, service: string, peers: Peers): Assessor {
  const entityIn = (submission: Submission) => entityOf(submission, spec.about ?? submission.contentType);
  const wired = ({ submission, attributes }: Request): MeasureRequest => {
    const { content: _content, previous: _previous, ...withoutText } = submission;
    return { entityId: entityIn(submission) ?? '', attributes, submission: withoutText };
  };
  const assessor = batched(spec, (requests) =>
    peers.call<Measurements[]>(service, MEASURE, { assessment: spec.name, requests: requests.map(wired) }),
  );
  return {
    spec,
    async assess(request) {
      if (entityIn(request.submission) !== undefined) return assessor.assess(request);
      const missing = unknown(`The forum did not say which ${spec.about} this belongs to.`);
      return {
        measurements: Object.fromEntries(request.attributes.map((name) => [name, missing])),
        durationMs: 0,
      };
    },
  };
}

function batched(
  spec: AssessmentSpec,
  run: (requests: readonly Request[]) => Promise<Measurements[]>,
): Assessor {
  const loader = sharedLoader(async (requests: readonly Request[]) => {
    const started = performance.now();
    const results = await run(requests);
    const durationMs = (performance.now() - started) / requests.length;
    return results.map((measurements) => ({ measurements, durationMs }));
  });
  return { spec, assess: (request) => loader.load(request) };
}
