// For Jest and Vitest, with their globals.
module.exports = (QueryMock, runner) => {
  const OTHER = 'http://127.0.0.1:4010/graphql';
  const queryMock = new QueryMock();
  queryMock.attach(['/graphql', OTHER]);
  afterEach(() => void runner.useRealTimers());

  function send(url, settings) {
    const xhr = new XMLHttpRequest();
    xhr.open('POST', url);
    xhr.setRequestHeader('content-type', 'application/json');
    Object.assign(xhr, settings);
    const ended = new Promise((resolve) => (xhr.onloadend = resolve));
    xhr.send('{"query":"query Q { a }"}');
    return { xhr, ended };
  }

  it('sends and stores cookies, across origins only with credentials', async () => {
    const mock = queryMock.mockQuery({
      name: 'Q',
      data: { a: 1 },
      responseHeaders: { 'set-cookie': ['shown=1', 'hidden=2; HttpOnly'] },
    });
    document.cookie = 'mine=0';
    const { xhr, ended } = send('/graphql');
    await ended;
    expect([document.cookie, xhr.getResponseHeader('Set-Cookie')]).toEqual([
      'mine=0; shown=1',
      null,
    ]);
    await send('/graphql').ended;
    for (const withCredentials of [false, true, true, false]) {
      await send(OTHER, { withCredentials }).ended;
    }
    expect(mock.allHeaders().map(({ cookie }) => cookie)).toEqual([
      'mine=0',
      'mine=0; shown=1; hidden=2',
      undefined,
      undefined,
      'shown=1; hidden=2',
      undefined,
    ]);
  });

  it('counts a timeout that is set after send from the send, and drops one that is lifted', async () => {
    const release = queryMock.mockQueryWithControlledResolution({ name: 'Q', data: { a: 1 } });
    runner.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date'] });
    const [late, lifted] = [send('/graphql'), send('/graphql', { timeout: 50 })];
    const timedOut = runner.fn();
    late.xhr.addEventListener('timeout', timedOut);
    await release.waitForCall({ count: 2 });
    runner.advanceTimersByTime(40);
    late.xhr.timeout = 100;
    lifted.xhr.timeout = 0;
    runner.advanceTimersByTime(59);
    expect(timedOut).toHaveBeenCalledTimes(0);
    runner.advanceTimersByTime(1);
    expect(timedOut).toHaveBeenCalledTimes(1);
    release();
    await lifted.ended;
    expect([late.xhr.status, late.xhr.timeout, lifted.xhr.status]).toEqual([0, 100, 200]);
  });

  it.each(['', 'json', 'arraybuffer', 'blob'])('counts bytes, as "%s"', async (responseType) => {
    const text = '{"data":"é€"}';
    queryMock.mockQuery({ name: 'Q', customHandler: () => [200, text, { 'content-length': 16 }] });
    const { xhr, ended } = send('/graphql', { responseType });
    const seen = [];
    xhr.onprogress = ({ loaded, total, lengthComputable }) =>
      seen.push([loaded, total, lengthComputable]);
    expect([(await ended).loaded, seen]).toEqual([16, [[16, 16, true]]]);
  });

  it('reads a Buffer as UTF-8', async () => {
    queryMock.mockQuery({ name: 'Q', customHandler: () => [200, Buffer.from('"é€"')] });
    expect(await (await fetch('/graphql?query=query Q { a }')).json()).toBe('é€');
  });

  it('takes a Request that holds a Buffer or a form', async () => {
    const mock = queryMock.mockQuery({ name: 'Q', data: { a: 1 } });
    const operation = '{"query":"query Q($a: String) { a(a: $a) }","variables":{"a":"é"}}';
    const headers = { 'content-type': 'application/json' };
    await fetch(new Request('/graphql', { method: 'POST', headers, body: Buffer.from(operation) }));
    // Node's own Request does not know jsdom's form.
    if (process.env.VITEST) return expect(mock.variables()).toEqual({ a: 'é' });
    const body = new FormData();
    body.set('operations', operation);
    body.set('map', '{}');
    await fetch(new Request('/graphql', { method: 'POST', body }));
    expect(mock.allVariables()).toEqual([{ a: 'é' }, { a: 'é' }]);
  });
};
