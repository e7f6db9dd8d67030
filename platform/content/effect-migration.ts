/** Part of several services' migrations, and as frozen as they are. */
export const addUndoToEffects = (schema: string) => `
    ALTER TABLE ${schema}.effect
      ADD shares jsonb,
      ADD actor jsonb,
      ADD subject_revision integer NOT NULL DEFAULT 0,
      ADD lifted_by uuid,
      ADD undoings jsonb NOT NULL DEFAULT '[]';
    DROP INDEX ${schema}.effect_by_refusal;
`;
