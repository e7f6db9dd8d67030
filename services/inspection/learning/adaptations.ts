import { LRUCache } from 'lru-cache';
import type { Repository } from 'typeorm';
import { Adaptation } from '../../../models/adaptation';
import type { LocalModels } from '../../../models/local-models';
import { forumKey } from '../../../platform/collections';
import { rowsOfForums } from '../../../platform/database/rows';
import type { AdaptationRow } from './adaptation.entity';

const BYTES_KEPT = 16 * 1024 * 1024;

export interface Adapted {
  version: number;
  adaptation: Adaptation;
}

/** By attribute. */
export type ForumAdaptations = ReadonlyMap<string, Adapted>;

const keyOf = ({ forumId, attribute, version }: AdaptationRow) =>
  forumKey(forumId, `${attribute} ${version}`);

/** The adaptations in force. Their versions are read anew for every batch, so all replicas score alike. */
export class Adaptations {
  private readonly decoded = new LRUCache<string, Adapted>({ maxSize: BYTES_KEPT });

  constructor(
    private readonly adaptations: Repository<AdaptationRow>,
    private readonly models: LocalModels,
  ) {}

  /** By forum. One that was learned on top of other weights waits to be learned again. */
  async of(forumIds: readonly string[]): Promise<Map<string, ForumAdaptations>> {
    const found = new Map(forumIds.map((id) => [id, new Map<string, Adapted>()]));
    if (found.size === 0) return found;
    for (const row of await rowsOfForums(this.adaptations, [...found.keys()])) {
      if (row.baseVersion !== this.models.version) continue;
      const adapted = this.decoded.get(keyOf(row)) ?? (await this.read(row));
      if (adapted) found.get(row.forumId)?.set(row.attribute, adapted);
    }
    return found;
  }

  private async read({ forumId, attribute }: AdaptationRow): Promise<Adapted | undefined> {
    const row = await this.adaptations.findOne({
      select: { forumId: true, attribute: true, version: true, weights: true },
      where: { forumId, attribute, baseVersion: this.models.version },
    });
    if (!row?.weights) return undefined;
    const adapted = { version: row.version, adaptation: Adaptation.decode(row.weights) };
    this.decoded.set(keyOf(row), adapted, { size: row.weights.length + 1 });
    return adapted;
  }
}
