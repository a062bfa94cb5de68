import fs from 'node:fs';
import path from 'node:path';
import { folderWith, jsonPost, mounted } from './helpers.mjs';
import { realService } from './service.mjs';

/** A service that always sends one reply, a QueryMock in front of it, and a file to record to. */
export async function cannedService(body, { status = 200, headers, settings } = {}) {
  const service = await realService();
  const text = typeof body === 'string' ? body : JSON.stringify(body);
  service.override = (reply) => reply.writeHead(status, headers).end(text);
  const file = path.join(folderWith(), 'api.json');
  const queryMock = mounted(settings, service.url);
  return {
    service,
    queryMock,
    file,
    /** Starts a test that uses the file. */
    use(mode, options) {
      queryMock.reset();
      queryMock.useRecording(file, { mode, ...options });
    },
    post: (payload, own) => fetch(service.url, jsonPost(payload, own)),
    stored: () => JSON.parse(fs.readFileSync(file, 'utf8')),
  };
}
