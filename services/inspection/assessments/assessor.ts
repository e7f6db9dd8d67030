import { parse } from 'graphql';
import { sharedLoader } from '../../../platform/async/batching';
import { within } from '../../../platform/async/within';
import { storable } from '../../../platform/collections';
import {
  type Assessment,
  type AssessmentRequest,
  type Measurement,
  type Measurements,
  runAssessment,
  unknown,
  type Wanted,
} from '../../../platform/content/assessment';
import type { AssessmentSpec } from '../../../platform/content/declaration';
import type { MeasureRequest } from '../../../platform/content/protocol.types';
import { entityOf, type Submission } from '../../../platform/content/submission';
import type { Peers } from '../../../platform/graphql/peers';
import { PLUGIN_TIMEOUT_MS } from '../../../platform/limits';
import type { Logger } from '../../../platform/telemetry';

type Request = AssessmentRequest & Wanted;

/** An assessment behind a loader that all inspections in flight share. */
export interface Assessor {
  spec: AssessmentSpec;
  /** The duration is this request's share of its batch. */
  assess(request: Request): Promise<{ measurements: Measurements; durationMs: number }>;
}

const MEASURE = parse(`
  query Measure($assessment: String!, $requests: JSON!) {
    measure(assessment: $assessment, requests: $requests)
  }`);

export function allAlike({ attributes }: Wanted, measurement: Measurement) {
  return {
    measurements: Object.fromEntries(attributes.map((name) => [name, { ...measurement }])),
    durationMs: 0,
  };
}

const allUnknown = (request: Wanted, reason: string) => allAlike(request, unknown(reason));

export function ownAssessor(assessment: Assessment): Assessor {
  return batched(assessment, (requests) => runAssessment(assessment, requests));
}

/** What a plugin fails to measure is unknown, and the other conditionals still run. */
export function pluginAssessor(assessment: Assessment, logger: Logger): Assessor {
  const assessor = batched(assessment, async (requests) => {
    const results = await within(PLUGIN_TIMEOUT_MS, runAssessment(assessment, requests), () =>
      requests.map((request) => allUnknown(request, 'The plugin did not answer in time.').measurements),
    );
    return storable(results) as Measurements[];
  });
  return {
    spec: assessment,
    assess: (request) =>
      assessor.assess(request).catch((error: unknown) => {
        logger.error({ err: error }, `The assessment ${assessment.name} failed`);
        return allUnknown(request, "The plugin failed. Beadle's log has the details.");
      }),
  };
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
    assess: async (request) =>
      entityIn(request.submission) === undefined
        ? allUnknown(request, `The forum did not say which ${spec.about} this belongs to.`)
        : assessor.assess(request),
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
