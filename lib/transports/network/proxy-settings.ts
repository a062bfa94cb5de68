// Which proxy the environment names for a URL, by the rules that curl and most Node clients share.

function setting(name: string): [name: string, value: string] | undefined {
  const found = [name, name.toUpperCase()].find((it) => process.env[it]?.trim());
  return found === undefined ? undefined : [found, String(process.env[found]).trim()];
}

/** An entry is `*`, or a host that covers its subdomains, with or without a port. */
function isExempt({ hostname, port, protocol }: URL, entry: string): boolean {
  const bracketed = /^[\da-f]*:[\da-f]*:[\da-f:]*$/.test(entry) ? `[${entry}]` : entry;
  const [, host = '', only] = /^\*?\.?(.*?)(?::(\d+))?$/.exec(bracketed) ?? [];
  if (only && only !== (port || (protocol === 'https:' ? '443' : '80'))) return false;
  return entry.split(':')[0] === '*' || hostname === host || hostname.endsWith(`.${host}`);
}

export interface NamedProxy {
  variable: string;
  /** With any credentials, so it is never shown. */
  address: string;
}

export function proxyFor(url: URL): NamedProxy | undefined {
  const [variable, address] = setting(url.protocol.replace(':', '_proxy')) ?? [];
  if (!variable || !address) return undefined;
  const exempt =
    setting('no_proxy')?.[1]
      .toLowerCase()
      .split(/[\s,]+/) ?? [];
  if (exempt.some((entry) => entry && isExempt(url, entry))) return undefined;
  return { variable, address: address.includes('://') ? address : `http://${address}` };
}
