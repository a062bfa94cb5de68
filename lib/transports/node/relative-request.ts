// Node has no page, so its Request refuses `/graphql`. RTK Query and ky make one before they fetch.
import { resolveUrl } from '../../values/url';
import { isMockedOrigin } from '../nock/router';

const hooked = new WeakSet<object>();

/** Lets a Request take a relative URL that leads to a mocked origin, as the lane's fetch does. */
export function hookRequest(): void {
  const Current = Reflect.get(globalThis, 'Request') as typeof Request | undefined;
  if (!Current || hooked.has(Current)) return;
  const value: typeof Request = new Proxy(Current, {
    construct(target, args: unknown[], subclass): object {
      const [input, ...rest] = args;
      const isRelative = typeof input === 'string' && !/^[a-z][a-z\d+.-]*:/i.test(input);
      const url = isRelative ? resolveUrl(input) : undefined;
      const given = url && isMockedOrigin(url) ? [url.href, ...rest] : args;
      return Reflect.construct(target, given, subclass === value ? target : subclass) as object;
    },
  });
  hooked.add(value);
  Reflect.defineProperty(globalThis, 'Request', { value, writable: true, configurable: true });
}
