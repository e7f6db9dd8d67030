import 'reflect-metadata';
import { type AuthChecker, Authorized, Extensions } from 'type-graphql';
import { ApiError } from '../errors';
import { type RequestContext, Role, type Viewer } from '../viewer';

export type Audience = readonly Viewer['role'][];

export const EVERY_ROLE: Audience = [Role.FORUM, Role.MODERATOR, Role.ADMIN];
export const FORUM_OR_ADMIN: Audience = [Role.FORUM, Role.ADMIN];
export const MODERATOR_OR_ADMIN: Audience = [Role.MODERATOR, Role.ADMIN];
export const ADMIN_ONLY: Audience = [Role.ADMIN];
/** Left out of the supergraph. */
export const SERVICES_ONLY: Audience = ['SERVICE'];

/** Who may call a query, mutation or subscription. A subgraph with one that does not say fails to build. */
export function Allow(audience: Audience): MethodDecorator {
  return (target, name, descriptor) => {
    Authorized(audience)(target, name, descriptor);
    Extensions({ audience })(target, name, descriptor);
  };
}

export function describeAudience(audience: Audience): string {
  return new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(audience);
}

export const authChecker: AuthChecker<RequestContext, Viewer['role']> = ({ context, info }, audience) => {
  if (audience.includes(context.viewer.role)) return true;
  throw new ApiError(
    'FORBIDDEN',
    `${info.fieldName} needs a token with the role ${describeAudience(audience)}.`,
  );
};
