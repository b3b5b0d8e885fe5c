export const SEPARATORS = { comma: ',', semicolon: ';' } as const;

/** Without it, Excel reads the file in the computer's own code page. */
export const BYTE_ORDER_MARK = '\uFEFF';

// Also after whatever a spreadsheet of another locale may take for the end of a cell, since it then ignores our quotes.
const FORMULA_START = /(?<=^|[,;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g;

const quoted = (text: string) => `"${text.replace(FORMULA_START, "'").replaceAll('"', '""')}"`;

export const csvLine = (cells: (string | number | null | undefined)[], separator: string): string =>
  `${cells.map((cell) => (typeof cell === 'string' ? quoted(cell) : (cell ?? ''))).join(separator)}\r\n`;
