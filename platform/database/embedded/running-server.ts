import fs from 'node:fs';
import { join } from 'node:path';
import { systemCode } from '../../errors';
import { Connection } from '../connection';
import { CONNECT_TIMEOUT_MS } from '../data-source';
import { Cluster, DATABASE_USER } from './cluster';
import { clusterName } from './takeover';

export const hasEmbeddedPostgres = (dataDirectory: string) => fs.existsSync(join(dataDirectory, 'postgres'));

/** The address of the embedded PostgreSQL that another process runs on this folder, if one does. */
export async function findRunningServer(dataDirectory: string): Promise<string | undefined> {
  const cluster = new Cluster(dataDirectory);
  const [pid, , , port] = lockOf(cluster).split('\n');
  if (!port || !exists(Number(pid))) return undefined;

  const url = `postgres://${DATABASE_USER}:${cluster.password}@127.0.0.1:${port}/postgres`;
  const client = new Connection({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  try {
    await client.connect();
    // A copy of a folder has the lock file and the password of the original.
    const { rows } = await client.query<{ cluster_name: string }>('SHOW cluster_name');
    return rows[0]?.cluster_name === clusterName(cluster.directory) ? url : undefined;
  } catch {
    return undefined;
  } finally {
    await client.end();
  }
}

function lockOf({ directory }: Cluster): string {
  try {
    return fs.readFileSync(join(directory, 'postmaster.pid'), 'utf8');
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return '';
    throw error;
  }
}

function exists(pid: number): boolean {
  try {
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return systemCode(error) === 'EPERM';
  }
}
