import { createContext, use } from 'react';
import { graphql, type ResultOf } from './graphql';
import { hasCode, request } from './request';

export const ViewerQuery = graphql(`
  query Viewer {
    viewer {
      role
      boardIds
      operator
      forum {
        name
      }
      account {
        id
        name
        email
      }
    }
  }
`);

export type Viewer = ResultOf<typeof ViewerQuery>['viewer'];

/** Null when nobody is signed in. */
export async function fetchViewer(): Promise<Viewer | null> {
  try {
    return (await request(ViewerQuery, {})).viewer;
  } catch (error) {
    if (hasCode(error, 'UNAUTHENTICATED')) return null;
    throw error;
  }
}

export const ViewerContext = createContext<Viewer | null>(null);

export function useViewer(): Viewer {
  const viewer = use(ViewerContext);
  if (!viewer) throw new Error('useViewer works only inside the shell.');
  return viewer;
}

export const useIsAdmin = () => useViewer().role === 'ADMIN';

/** To end a sentence about what there is not, which for a moderator of some boards may be elsewhere. */
export const useWhere = () => (useViewer().boardIds ? ' in your boards' : '');
