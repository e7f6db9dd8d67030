import 'reflect-metadata';
import { parse } from 'graphql';
import { Field, ObjectType } from 'type-graphql';
import { z } from 'zod';
import { notACursor, type Page, type PageArgs, pageSize, toPage } from '../../../platform/graphql/connection';
import type { Peers } from '../../../platform/graphql/peers';
import { Json } from '../../../platform/graphql/scalars';
import { DataSubject, type ExportedRow } from '../../../platform/personal-data/personal-data.resolver';
import { offering } from '../../../platform/graphql/offering';

const PERSONAL_DATA = parse(`
  query PersonalData($subject: DataSubject!, $first: Int!, $after: JSON) {
    personalData(subject: $subject, first: $first, after: $after)
  }`);

const cursorShape = z.tuple([z.string(), z.int().min(0)], z.string());

@ObjectType({ simpleResolvers: true, description: 'One thing that Beadle holds about a user.' })
export class UserRecord {
  @Field(() => String, { description: 'The service that holds it.' }) service!: string;
  @Field(() => String, { description: 'What it is: `profile`, `post`, `inspection` and so on.' })
  kind!: string;
  @Field(() => Json, { description: 'Its contents by name.' }) data!: object;
}

/** Reads a user's data from one service after another, a page at a time. */
export class Exporter {
  private readonly services;

  constructor(private readonly peers: Peers) {
    this.services = offering(peers, DataSubject.name);
  }

  async page(subject: DataSubject, args: PageArgs): Promise<Page<UserRecord>> {
    const size = pageSize(args);
    const [start = '', ...place] = args.after ? readCursor(args.after) : [];
    const found: (UserRecord & ExportedRow)[] = [];
    for (const service of await this.services()) {
      if (service < start || found.length > size) continue;
      const variables = { subject, first: size + 1 - found.length, after: service === start ? place : null };
      const rows = await this.peers.call<ExportedRow[]>(service, PERSONAL_DATA, variables);
      found.push(...rows.map((row) => ({ ...row, service })));
    }
    return toPage(found, size, (row) => JSON.stringify([row.service, ...row.place]));
  }
}

function readCursor(cursor: string) {
  try {
    return cursorShape.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw notACursor();
  }
}
