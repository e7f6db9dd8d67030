import { Client, type ClientConfig } from 'pg';

/**
 * pg announces a lost connection as an event, which ends the process if nobody is listening, as nobody is
 * while a pool hands it over. Whoever uses the connection learns of the loss from its queries failing.
 */
export class Connection extends Client {
  constructor(config?: string | ClientConfig) {
    super(config);
    this.on('error', () => undefined);
  }
}
