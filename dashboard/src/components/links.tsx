import { Link } from 'wouter';
import { usePathname } from 'wouter/use-browser-location';
import { Inline } from './forum-text';

// A browser takes `.` and `..` for folders even when they are encoded, so they get a mark that no id can leave.
const segment = (id: string) => encodeURIComponent(id).replace(/^\.\.?$/, '$&;');

export const postPath = (id: string) => `/posts/${segment(id)}`;
export const memberPath = (id: string) => `/members/${segment(id)}`;
export const inspectionPath = (id: string) => `/log/${segment(id)}`;

/** The id in one of those paths. The router's own parameters are half decoded, which is ambiguous. */
export function usePathId(): string {
  const written = usePathname().split('/')[2] ?? '';
  try {
    return decodeURIComponent(written.replace(/;$/, ''));
  } catch {
    return written;
  }
}

export interface Member {
  id: string;
  name?: string | null;
}

export const nameOf = ({ id, name }: Member) => (name?.trim() ? name : `Member ${id}`);

export function MemberLink({ member }: { member: Member }) {
  return (
    <Link href={memberPath(member.id)}>
      <Inline>{nameOf(member)}</Inline>
    </Link>
  );
}
