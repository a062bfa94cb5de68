import { brotliDecompressSync } from 'node:zlib';
import { fs } from '../../platform/node-fs';
import { builtFile } from '../../platform/node';
import type { PlainReply, PlainRequest } from '../../protocol/plain-http/messages';

// Fixed text: nothing from a request or from the data is ever put in it.
const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>querymock GraphiQL</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/__querymock/graphiql.css">
<style>body { margin: 0 } #graphiql { height: 100vh }</style>
<div id="graphiql"></div>
<script src="/__querymock/graphiql.js"></script>
</html>
`;

const policy =
  "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src data:; frame-ancestors 'none'";

const assets = new Map([
  ['/__querymock/graphiql.js', { file: 'graphiql.js.br', type: 'text/javascript' }],
  ['/__querymock/graphiql.css', { file: 'graphiql.css.br', type: 'text/css' }],
]);

/** The reply to a browser that asks for the page or for one of its files. */
export function graphiqlReply({ method, url, headers }: PlainRequest): PlainReply | undefined {
  if (method !== 'GET') return undefined;
  if (url.pathname === '/favicon.ico') return { status: 204, headers: {}, body: '' };

  const asset = assets.get(url.pathname);
  if (asset) {
    const packed = fs.readFileSync(builtFile(`vendor/${asset.file}`));
    const type = { 'content-type': `${asset.type}; charset=utf-8` };
    // Browsers take brotli only from a secure origin.
    return { status: 200, headers: type, body: brotliDecompressSync(packed) };
  }
  if (!headers.accept?.startsWith('text/html')) return undefined;
  const html = { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': policy };
  return { status: 200, headers: html, body: page };
}
