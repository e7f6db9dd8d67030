import { NativeSelect } from '@mantine/core';
import { Link } from 'wouter';
import { EndpointsQuery } from '../../../admin/endpoints/operations';
import { useApiQuery } from '../../../api/hooks';
import { THE_FORUM } from '../../../deliveries/operations';

interface Props {
  label: string;
  required: boolean;
  /** One that no endpoint has is shown as it is written. */
  value: string;
  onChange: (name: string) => void;
}

export function EndpointField({ value, onChange, ...props }: Props) {
  const { data, error } = useApiQuery(EndpointsQuery, {});
  const names = data?.endpoints.map(({ name }) => name).filter((name) => name !== THE_FORUM);
  const choices = [...new Set([value, ...(names ?? [])])].sort();
  return (
    <NativeSelect
      {...props}
      maw="100%"
      data={choices.map((name) => ({ value: name, label: name || 'Choose one' }))}
      description={
        names?.length === 0 && (
          <>
            Add one under <Link href="/admin/endpoints">Endpoints</Link>.
          </>
        )
      }
      error={!data && error && 'The endpoints could not be loaded.'}
      inputWrapperOrder={['label', 'input', 'description', 'error']}
      value={value}
      onChange={({ currentTarget }) => onChange(currentTarget.value)}
    />
  );
}
