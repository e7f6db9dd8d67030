import { Effect, EffectTable, EventRow, EventTable } from 'beadle/plugin';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('message')
export class MessageRow {
  @PrimaryColumn('uuid') forumId!: string;
  @PrimaryColumn('text') id!: string;
  @Column('text') authorId!: string;
  @Column('text') content!: string;
}

@EventTable()
export class MessageEvent extends EventRow {}

@EffectTable()
export class MessageEffect extends Effect {}
