import { Button } from '@mantine/core';
import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Section } from '../components/page';
import { useUrlState } from '../components/url-state';
import { Hint } from './rows';

/** The forum that the operator has chosen to manage in place of their own. */
export const useOtherForum = () => useUrlState<'forum'>()[0].forum;

interface ListSectionProps {
  title: string;
  hint: string;
  addLabel: string;
  onAdd: () => void;
  children: ReactNode;
}

export function ListSection({ title, hint, addLabel, onAdd, children }: ListSectionProps) {
  const forum = useOtherForum();
  const add = (
    <Button size="xs" leftSection={<Plus size={15} />} onClick={onAdd}>
      {addLabel}
    </Button>
  );
  return (
    <Section title={forum ? `${title} of the forum “${forum}”` : title} aside={add}>
      <Hint>{hint}</Hint>
      {children}
    </Section>
  );
}
