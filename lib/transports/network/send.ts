import { Worker } from 'node:worker_threads';
import { builtFile } from '../../platform/node';

export interface NetworkRequest {
  url: string;
  method: string;
  headers: Record<string, string>;
  body: string | undefined;
  /** Even then, only within the same origin. */
  followRedirects: boolean;
  timeout: number;
}

export type NetworkReply =
  { status: number; headers: Record<string, string>; text: string } | { failure: string };

/**
 * Sends requests to the real network, one after another. A thread has globals of its own, which
 * neither nock, another mocking library nor a fake clock has touched.
 */
export function sendToNetwork(requests: readonly NetworkRequest[]): Promise<NetworkReply[]> {
  const worker = new Worker(builtFile('network-worker.js'), {
    workerData: requests,
    execArgv: [],
  });
  return new Promise<NetworkReply[]>((resolve, reject) => {
    // As text, so that the replies are objects of this realm.
    worker.once('message', (json: string) => resolve(JSON.parse(json) as NetworkReply[]));
    worker.once('error', reject);
    worker.once('exit', () =>
      reject(new Error('The thread that sends the requests stopped early.')),
    );
  }).finally(() => worker.terminate());
}
