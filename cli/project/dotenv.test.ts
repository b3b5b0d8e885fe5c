import { parseDotenv, withDotenv } from './dotenv';
import { useFolder } from './testing/folder';

const parse = (text, encoding = 'utf8') => parseDotenv(Buffer.from(text, encoding));
const TEXT = '# Configuración\nPORT=8000\nADMIN_EMAIL=begoña@x.co\n';

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a byte-order mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16 from PowerShell', Buffer.from(`\uFEFF${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(TEXT, 'utf16le')],
  ['carriage returns alone', Buffer.from(TEXT.replaceAll('\n', '\r'))],
  ['no last line break', Buffer.from(TEXT.trim())],
])('a file in %s reads the same', (_name, bytes) => {
  expect(parseDotenv(bytes)).toEqual({ PORT: '8000', ADMIN_EMAIL: 'begoña@x.co' });
});

test.each([
  ['export A=1', '1'],
  ['  A \t=\u00a01  ', '1'],
  ['A=', ''],
  ['A= # nothing yet', ''],
  ['A=x y # a comment', 'x y'],
  ['A=pa#ss=wo$rd"', 'pa#ss=wo$rd"'],
  ['A=#1', '#1'],
  ['A="👩\u200d💻"', '👩\u200d💻'],
  ['A = " x # y " # a comment', ' x # y '],
  [String.raw`A="a\"b\nc\\n\d"`, 'a"b\nc\\n\\d'],
  ["A='${B}\\n'", '${B}\\n'],
  ['A="-----BEGIN\r\nMIIB\r\n-----END"', '-----BEGIN\nMIIB\n-----END'],
  ['A=1\n\nA=2', '2'],
])('%j gives %j', (text, value) => {
  expect(parse(text)).toEqual({ A: value });
});

test.each([
  ['A: hunter2', 'not a setting'],
  ['$env:A = "hunter2"', 'not a setting'],
  ['A="hunter2', 'a quote that is not closed'],
  ['A="hunter2\nB="x"', 'a quote that is not closed'],
  ['A="hunter2","x"', 'text after it'],
  ['A=“hunter2”', 'curly quotes'],
  ['A=hunter2\u200b', 'invisible character'],
  ['A=${hunter2}', 'not expanded'],
])('%j is refused, by its line and without its value', (text, cause) => {
  const attempt = () => parse(`Z='two\nlines'\n${text}\n`);
  expect(attempt).toThrow(new RegExp(`\\.env:3\\n.*${cause}`));
  expect(attempt).not.toThrow('hunter2');
});

test('a legacy code page passes in a comment, but a value in it is not guessed', () => {
  expect(parse('# Configuración\nA=1 # también', 'latin1')).toEqual({ A: '1' });
  expect(() => parse(TEXT, 'latin1')).toThrow(/\.env:3\n.*\n.*Save the file as UTF-8/);
});

test('a line that PowerShell appended in another encoding is named', () => {
  const bytes = Buffer.concat([Buffer.from('A=1\n'), Buffer.from('B=2\r\n', 'utf16le')]);
  expect(() => parseDotenv(bytes)).toThrow(/\.env:2\n.*mixes encodings/);
});

describe('in a folder', () => {
  const folder = useFolder();

  test('the real environment wins', () => {
    folder.write('.env', 'A=file\nB=file\nC=file');
    expect(withDotenv({ A: 'real', B: undefined }, folder.path)).toEqual({ A: 'real', B: 'file', C: 'file' });
  });

  test('no .env, or a folder of that name, adds nothing', () => {
    expect(withDotenv({ A: '1' }, folder.path)).toEqual({ A: '1' });
    folder.write('.env/pyvenv.cfg', '');
    expect(withDotenv({ A: '1' }, folder.path)).toEqual({ A: '1' });
  });
});
