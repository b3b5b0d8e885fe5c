import fc from 'fast-check';
import { csvLine } from './csv';

test.each([
  ['=1+1', "'=1+1"],
  ['+57 300', "'+57 300"],
  ['-2', "'-2"],
  ['@SUM(A1)', "'@SUM(A1)"],
  ['  =1+1', "'  =1+1"],
  ['＝1+1', "'＝1+1"],
  ['\t=1+1', "'\t'=1+1"],
  ['a;=1+1', "a;'=1+1"],
  ['a\r\n=1+1', "a\r'\n'=1+1"],
  ['Peña "el 10"; a-b@x.co', 'Peña ""el 10""; a-b@x.co'],
])('%j is written as %j', (text, written) => {
  expect(csvLine([text, 7, null], ';')).toBe(`"${written}";7;\r\n`);
});

test('no cell starts a formula, wherever a spreadsheet splits the line', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@,;"\t\r\n a') });
  const property = fc.property(fc.array(text), fc.constantFrom(',', ';'), (cells, separator) => {
    for (const cell of csvLine(cells, separator).split(/[,;\t\r\n]/)) expect(cell).not.toMatch(/^[\s"]*[=+\-@]/);
  });
  fc.assert(property, { seed: 8 });
});
