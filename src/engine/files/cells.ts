export const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** The cells of a line of numbers, whatever separates them, with a point as the decimal sign. */
export function cellsOf(line: string): string[] {
  const plain = line.replaceAll('−', '-').replace(/["[\]]/g, '');
  // Beside semicolons or tabs, a comma is a decimal sign.
  const cells = /[;\t]/.test(plain) ? plain.replaceAll(',', '.').split(/[;\s]+/) : plain.split(/[,\s]+/);
  return cells.filter(Boolean);
}
