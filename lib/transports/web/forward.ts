import { messageOf } from '../../messages/show';
import type { Forward } from '../../protocol/plain-http/messages';
import { unreachable } from '../unreachable';

/** Forwards by a fetch that no mock has patched. */
export function forwardBy(send: typeof fetch, credentials?: RequestInit['credentials']): Forward {
  return async ({ url, method, headers, body }) => {
    try {
      const reply = await send(url.href, {
        method,
        headers,
        credentials,
        body: body.length > 0 ? body : null,
      });
      return {
        status: reply.status,
        headers: Object.fromEntries(reply.headers),
        text: await reply.text(),
      };
    } catch (cause) {
      const alsoCheck = 'that its CORS rules allow this page';
      throw new Error(unreachable(url, messageOf(cause), { alsoCheck }), { cause });
    }
  };
}
