import { useState } from 'react';
import { graphql } from '../api/graphql';
import { useApiMutation } from '../api/hooks';
import { ConfirmDialog } from '../components/confirm-dialog';
import { notifyDone } from '../components/notify';
import { type Sanction, SANCTIONS } from '../deciding/choices';
import { SanctionButtons } from '../deciding/decision-bar';
import { useSanctionForm } from '../deciding/sanction-fields';

const SanctionMember = graphql(`
  mutation SanctionMember($id: ID!, $sanction: SanctionInput!, $key: String) {
    sanctionUser(id: $id, sanction: $sanction, idempotencyKey: $key) {
      inspection {
        id
      }
    }
  }
`);

interface MemberProps {
  id: string;
  name: string;
}

function Dialog({ id, name, sanction, onClose }: MemberProps & { sanction: Sanction; onClose: () => void }) {
  const { label, done } = SANCTIONS[sanction];
  const { input, fields, clear } = useSanctionForm(sanction, 'member', id);
  // Trying again after an answer was lost must not warn twice.
  const [key] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join('-'));
  const mutation = useApiMutation(SanctionMember, {
    inline: true,
    onSuccess() {
      clear();
      onClose();
      notifyDone(`${name} is ${done}.`);
    },
  });
  return (
    <ConfirmDialog
      opened
      danger
      title={`${label} ${name}`}
      confirmLabel={label}
      mutation={mutation}
      onConfirm={() => mutation.mutate({ id, sanction: input, key })}
      onClose={onClose}
    >
      {fields}
    </ConfirmDialog>
  );
}

export function MemberSanctions(member: MemberProps) {
  const [sanction, setSanction] = useState<Sanction>();
  return (
    <>
      <SanctionButtons onSanction={setSanction} />
      {sanction && <Dialog {...member} sanction={sanction} onClose={() => setSanction(undefined)} />}
    </>
  );
}
