import { ENDPOINT } from './helpers.mjs';

const pairs = (headers) => Object.entries(headers).map(([name, value]) => ({ name, value }));
const asText = (body) => (typeof body === 'string' ? body : JSON.stringify(body));

/** An entry for a JSON POST and its reply. The options replace parts of it. */
export function entry(sent, reply, options = {}) {
  const { url = ENDPOINT, type = 'application/json', status = 200, replyHeaders } = options;
  const { postData, content, response, ...others } = options.parts ?? {};
  return {
    startedDateTime: '2025-01-01T00:00:00.000Z',
    request: {
      method: sent === undefined ? 'GET' : 'POST',
      url,
      headers: pairs({ 'Content-Type': type }),
      postData:
        sent === undefined ? undefined : (postData ?? { mimeType: type, text: asText(sent) }),
    },
    response: {
      status,
      headers: pairs(replyHeaders ?? {}),
      content: { mimeType: 'application/json', text: asText(reply), ...content },
      ...response,
    },
    ...others,
  };
}

export const har = (...entries) => ({ log: { version: '1.2', entries } });
