import { once } from 'node:events';
import { eventually } from '../support/eventually';
import { PATIENCE_MS } from './patience';

const MORE_REQUESTS = 50;

/**
 * Each fault strikes when it is called, proves that it has hit, and resolves once it has been put right.
 * `meanwhile` lasts as long as a process is to stay down.
 */
export function faultsOf({ deployment, postgres, provider, load }) {
  const restart = (name, signal, ending) => async (meanwhile) => {
    expect(await deployment.stop(signal, [name])).toEqual([ending]);
    await meanwhile();
    await deployment.start([name]);
  };
  const [first] = deployment.names;
  const inspecting = deployment.names.filter((name) => deployment.hosts(name, 'inspection'));

  return {
    ...Object.fromEntries(
      deployment.names.map((name) => [`kill ${name}`, restart(name, 'SIGKILL', 'SIGKILL')]),
    ),
    [`SIGTERM ${first}`]: restart(first, 'SIGTERM', 0),

    'kill PostgreSQL': () => postgres.crash(),

    async 'kill PostgreSQL and whatever inspects'() {
      const [endings] = await Promise.all([deployment.stop('SIGKILL', inspecting), postgres.crash()]);
      expect(endings).toEqual(inspecting.map(() => 'SIGKILL'));
      await deployment.start(inspecting);
    },

    async 'cut the notification connections'() {
      expect(await postgres.cutNotifications()).toBeGreaterThan(0);
    },

    async 'stall the provider'() {
      let givenUp = 0;
      provider.trouble = async (_, response) => {
        await once(response, 'close');
        givenUp++;
      };
      // Only some posts need the provider, and these requests may hold none.
      const before = provider.requests.length;
      await load.untilAnswered();
      if (provider.requests.length === before) load.allow(MORE_REQUESTS);
      await eventually(() => expect(givenUp).toBeGreaterThan(0), PATIENCE_MS);
      provider.trouble = undefined;
    },
  };
}
