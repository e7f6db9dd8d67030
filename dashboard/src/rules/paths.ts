// Names are arbitrary text, so they go in the query.
const about = (path: string) => (conditional: string) => `${path}?${new URLSearchParams({ conditional })}`;

export const conditionalPath = about('/rules/conditional');
export const editPath = about('/rules/edit');
export const hitsPath = about('/log');
export const heldPath = about('/');
