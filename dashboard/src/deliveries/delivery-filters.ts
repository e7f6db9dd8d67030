import type { SchemaType } from '../api/graphql';
import type { Filter } from '../components/filter-bar';

export const VIEWS = {
  '': 'Failed and pending',
  FAILED: 'Failed',
  PENDING: 'Pending',
  DELIVERED: 'Delivered',
  DISMISSED: 'Dismissed',
  all: 'Everything',
};

export const DELIVERY_FILTERS: Filter[] = [
  { name: 'state', label: 'Show', options: VIEWS, main: true },
  { name: 'type', label: 'Content type', suggests: 'types' },
  { name: 'id', label: 'Id on the forum' },
  { name: 'endpoint', label: 'Endpoint' },
  { name: 'inspection', label: 'Inspection id' },
];

/** All but the state, which says which lists there are. */
export function deliveryFilterOf(values: Partial<Record<string, string>>): SchemaType<'DeliveryFilter'> {
  return {
    targetType: values.type,
    targetId: values.id,
    endpoint: values.endpoint,
    inspectionId: values.inspection,
  };
}
