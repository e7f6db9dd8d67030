import 'reflect-metadata';
import { type ClassType, Directive, Field, ID, ObjectType } from 'type-graphql';

export const KEY = '@key(fields: "id")';
/** For an entity that this subgraph hands out but is never asked to look up. */
export const OUTGOING_KEY = '@key(fields: "id", resolvable: false)';

/** Stands for an entity that another subgraph owns. It is `extended` if this subgraph adds fields to it. */
export function entityReference(typeName: string, { extended = false } = {}): ClassType<{ id: string }> {
  @Directive(extended ? KEY : OUTGOING_KEY)
  @ObjectType(typeName, { simpleResolvers: true })
  class Reference {
    @Field(() => ID) id!: string;
  }
  return Reference;
}

export function referTo(id: string | null | undefined): { id: string } | null {
  return typeof id === 'string' ? { id } : null;
}
