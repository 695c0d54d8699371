// What each provider answers to a turn: `{ text }`, `{ tool, input }` or `{ text, source }`.
// Every turn reads 11 tokens and writes 7.

const words = (text) => text.split(/(?<= )/);
const named = (events) => events.map((data) => ({ event: data.type, data }));

/** OpenAI's Responses API. */
export const openai = {
  path: '/v1/responses',
  keyOf: (headers) => headers.authorization?.replace('Bearer ', ''),
  error: (code, message) => ({
    error: { message, type: 'invalid_request_error', param: null, code },
  }),
  streamError: (message) => ({
    event: 'error',
    data: { type: 'error', sequence_number: 9, code: 'server_error', message, param: null },
  }),
  whole({ text, tool, input, source }, model) {
    const status = 'completed';
    const cited = { type: 'url_citation', url: source, title: 'A', start_index: 0, end_index: 1 };
    const content = [{ type: 'output_text', text, annotations: source ? [cited] : [] }];
    const call = { call_id: 'call_1', name: tool, arguments: JSON.stringify(input) };
    const search = {
      type: 'web_search_call',
      id: 'ws_1',
      status,
      action: { type: 'search', query: 'q' },
    };
    return {
      id: 'resp_1',
      object: 'response',
      created_at: 1,
      status,
      model,
      output: [
        ...(source ? [search] : []),
        tool
          ? { type: 'function_call', id: 'fc_1', status, ...call }
          : { type: 'message', id: 'msg_1', status, role: 'assistant', content },
      ],
      usage: { input_tokens: 11, output_tokens: 7, total_tokens: 18 },
    };
  },
  events(turn, model) {
    const response = this.whole(turn, model);
    const [item] = response.output;
    const at = { output_index: 0, item_id: item.id };
    const blank = turn.tool ? { arguments: '' } : { content: [] };
    const events = [
      {
        type: 'response.created',
        response: { ...response, status: 'in_progress', output: [], usage: null },
      },
      {
        type: 'response.output_item.added',
        output_index: 0,
        item: { ...item, ...blank, status: 'in_progress' },
      },
      ...(turn.tool
        ? [{ type: 'response.function_call_arguments.delta', ...at, delta: item.arguments }]
        : words(turn.text).map((delta) => ({
            type: 'response.output_text.delta',
            ...at,
            content_index: 0,
            delta,
          }))),
      { type: 'response.output_item.done', output_index: 0, item },
      { type: 'response.completed', response },
    ];
    return named(events.map((event, sequence_number) => ({ ...event, sequence_number })));
  },
};

/** Anthropic's Messages API. */
export const anthropic = {
  path: '/v1/messages',
  keyOf: (headers) =>
    headers['anthropic-version'] && (headers['x-api-key'] ?? openai.keyOf(headers)),
  error: (type, message) => ({ type: 'error', error: { type, message } }),
  streamError: (message) => ({
    event: 'error',
    data: anthropic.error('overloaded_error', message),
  }),
  whole({ text, tool, input, source }, model) {
    const found = { type: 'web_search_result', url: source, title: 'A', encrypted_content: 'x' };
    const search = [
      { type: 'server_tool_use', id: 'srvtoolu_1', name: 'web_search', input: { query: 'q' } },
      { type: 'web_search_tool_result', tool_use_id: 'srvtoolu_1', content: [found] },
    ];
    return {
      id: 'msg_1',
      type: 'message',
      role: 'assistant',
      model,
      content: [
        ...(source ? search : []),
        tool ? { type: 'tool_use', id: 'toolu_1', name: tool, input } : { type: 'text', text },
      ],
      stop_reason: tool ? 'tool_use' : 'end_turn',
      stop_sequence: null,
      usage: { input_tokens: 11, output_tokens: 7 },
    };
  },
  events(turn, model) {
    const { content, stop_reason, ...message } = this.whole(turn, model);
    const usage = { input_tokens: 11, output_tokens: 1 };
    const deltas = turn.tool
      ? [{ type: 'input_json_delta', partial_json: JSON.stringify(turn.input) }]
      : words(turn.text).map((text) => ({ type: 'text_delta', text }));
    const content_block = { ...content[0], ...(turn.tool ? { input: {} } : { text: '' }) };
    return named([
      { type: 'message_start', message: { ...message, content: [], stop_reason: null, usage } },
      { type: 'content_block_start', index: 0, content_block },
      ...deltas.map((delta) => ({ type: 'content_block_delta', index: 0, delta })),
      { type: 'content_block_stop', index: 0 },
      {
        type: 'message_delta',
        delta: { stop_reason, stop_sequence: null },
        usage: { output_tokens: 7 },
      },
      { type: 'message_stop' },
    ]);
  },
};

/** Chat Completions, as Ollama serves it. */
export const ollama = {
  path: '/v1/chat/completions',
  keyOf: openai.keyOf,
  error: openai.error,
  streamError: (message) => ({ data: openai.error(null, message) }),
  whole({ text = '', tool, input }, model) {
    const called = { name: tool, arguments: JSON.stringify(input) };
    const tool_calls = tool && [{ index: 0, id: 'call_1', type: 'function', function: called }];
    const message = { role: 'assistant', content: text, tool_calls };
    return {
      id: 'chatcmpl-1',
      object: 'chat.completion',
      created: 1,
      model,
      choices: [{ index: 0, message, finish_reason: tool ? 'tool_calls' : 'stop' }],
      usage: { prompt_tokens: 11, completion_tokens: 7, total_tokens: 18 },
    };
  },
  events(turn, model, body) {
    const { choices, usage, ...head } = this.whole(turn, model);
    const [{ message, finish_reason }] = choices;
    const chunk = (rest) => ({ data: { ...head, object: 'chat.completion.chunk', ...rest } });
    const said = words(turn.text ?? '').map((content) => ({ content }));
    const deltas = turn.tool ? [...said, { tool_calls: message.tool_calls }] : said;
    return [
      ...deltas.map((delta) => chunk({ choices: [{ index: 0, delta, finish_reason: null }] })),
      chunk({ choices: [{ index: 0, delta: {}, finish_reason }] }),
      ...(body.stream_options?.include_usage ? [chunk({ choices: [], usage })] : []),
      { data: '[DONE]' },
    ];
  },
};

export const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452', 'hex');
export const WAV = Buffer.from('RIFF\0\0\0\0WAVEfmt ');

const job = (status) => ({ id: 'ftjob-1', object: 'fine_tuning.job', status });

/** The answers that need no script, by method and path. */
export const endpoints = {
  'POST /v1/embeddings': ({ input, model }) => ({
    object: 'list',
    model,
    data: input.map((text, index) => ({ object: 'embedding', index, embedding: [text.length, 1] })),
    usage: { prompt_tokens: 11, total_tokens: 11 },
  }),
  'POST /v1/images/generations': () => ({
    created: 1,
    data: [{ b64_json: PNG.toString('base64') }],
    usage: { input_tokens: 11, output_tokens: 7, total_tokens: 18 },
  }),
  'POST /v1/audio/speech': () => WAV,
  'POST /v1/audio/transcriptions': () => ({ text: 'Heard', language: 'english', duration: 1.5 }),
  'GET /v1/models': () => ({ object: 'list', data: [{ id: 'listed' }], has_more: false }),
  'GET /api/tags': () => ({ models: [{ name: 'listed:latest', model: 'listed:latest' }] }),
  'POST /v1/files': () => ({ id: 'file-1', object: 'file', purpose: 'fine-tune' }),
  'POST /v1/fine_tuning/jobs': () => job('validating_files'),
  'GET /v1/fine_tuning/jobs/ftjob-1': () => job('running'),
  'POST /v1/fine_tuning/jobs/ftjob-1/cancel': () => job('cancelled'),
};
