import { DISCOURSE_SUPPORTS } from '../discourse/discourse-transport';
import { EndpointKind, type EndpointRow } from './endpoint.entity';

/** Discourse's are not stored, so that they follow the release. */
export function abilitiesOf({
  kind,
  software,
  supports,
}: EndpointRow): Pick<EndpointRow, 'software' | 'supports'> {
  return kind === EndpointKind.DISCOURSE
    ? { software: 'Discourse', supports: DISCOURSE_SUPPORTS }
    : { software, supports };
}
