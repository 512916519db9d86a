import * as engine from '../engine/public';
import { readJson, readText } from './input';
import { print, recordsTable, wordTable } from './output';

const printList = (list: engine.Named[]) => print(list, () => recordsTable(list));

export const listLabs = () => printList(engine.labs());
export const listFormats = () => printList(engine.formats());

export function printSchema(id: string): void {
  const schema = engine.schema(id);
  print(schema, () => JSON.stringify(schema, null, 2));
}

const printWord = (word: engine.Word) => print(word, () => wordTable(word), word.findings);

export async function decodeWord(id: string, input: string[], options: { bits?: boolean; hex?: boolean }) {
  const text = input.join() === '-' ? await readText('-') : input.join(' ');
  printWord(engine.decode(id, text, options.bits ? 'bits' : options.hex ? 'hex' : 'auto'));
}

export const encodeWord = async (id: string, path?: string) =>
  printWord(engine.encode(id, await readJson(path)));
