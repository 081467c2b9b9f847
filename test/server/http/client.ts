/** Calls the API at a URL as a user would, over a real socket. */
export function clientOf(url, always = {}) {
  async function call(method, path, init = {}) {
    const response = await fetch(url + path, {
      method,
      ...init,
      headers: { ...always, ...init.headers },
    });
    const text = await response.text();
    return { status: response.status, headers: response.headers, body: text && JSON.parse(text) };
  }
  const post = (body, query = '', type?) =>
    call('POST', `/v1/jobs${query}`, { body, headers: type ? { 'content-type': type } : {} });
  const open = (id, headers = {}) =>
    fetch(`${url}/v1/jobs/${id}/events`, { headers: { ...always, ...headers } });
  return {
    url,
    call,
    job: async (id) => (await call('GET', `/v1/jobs/${id}`)).body,
    check: (fields, init = {}) =>
      call('POST', '/v1/check', { body: JSON.stringify(fields), ...init }),
    post,
    open,
    submit: async (source, query?) => (await post(source, query)).body.id,
    events: async (id, headers?) => collect(eventsOf(await open(id, headers))),
    /** Hangs up at the first event of a type. */
    until: async (id, type) => collect(eventsOf(await open(id)), type),
  };
}

/** The stream's events. A comment comes as one of type `heartbeat`. */
export async function* eventsOf(response) {
  let rest = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    const blocks = (rest + chunk).split('\n\n');
    rest = blocks.pop();
    for (const block of blocks) {
      if (block.startsWith(':')) yield { type: 'heartbeat' };
      else {
        const [, id, type, data] = /^id: (\d+)\nevent: (\w+)\ndata: (.*)$/.exec(block);
        yield { id: Number(id), type, data: JSON.parse(data) };
      }
    }
  }
}

export async function collect(stream, lastType?) {
  const events = [];
  for await (const event of stream) {
    if (event.type !== 'heartbeat') events.push(event);
    if (event.type === lastType) break;
  }
  return events;
}
