import { Column, Entity, PrimaryColumn, type Repository } from 'typeorm';

/** The newest profile that Discourse has sent of a user. Its events have no id or time of their own to go by. */
@Entity('discourse_profile')
export class ProfileRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') userId!: string;
  @Column('timestamptz') lastSeenAt!: Date;
  @Column('text') digest!: string;
  /** Rises with each change, so that going back to an earlier profile is not taken for a repeat. */
  @Column('int') number!: number;
}

const RECORD = `
  INSERT INTO beadle_delivery.discourse_profile AS known VALUES ($1, $2, $3, $4, 1)
  ON CONFLICT (forum_id, user_id) DO UPDATE
    SET last_seen_at = $3, digest = $4, number = known.number + CAST(known.digest <> $4 AS int)
    WHERE known.last_seen_at <= $3
  RETURNING number`;

/** Gives the profile's number, which a repeat shares. Undefined if a newer one has come already. */
export async function numberProfile(
  profiles: Repository<ProfileRow>,
  { forumId, userId, lastSeenAt, digest }: Omit<ProfileRow, 'number'>,
): Promise<number | undefined> {
  const [row] = await profiles.query<{ number: number }[]>(RECORD, [forumId, userId, lastSeenAt, digest]);
  return row?.number;
}
