import { forTerminal } from './log';

test.each([
  ['{"level":"info","service":"identity","msg":"ready"}', undefined],
  [
    '{"level":"warn","service":"identity","msg":"no mail","err":{"message":"refused"}}',
    'identity warn: no mail (refused)',
  ],
  ['[warning][config] Envoy’s own words', '[warning][config] Envoy’s own words'],
])('a terminal shows %s as %s', (line, shown) => {
  expect(forTerminal(line)).toBe(shown);
});
