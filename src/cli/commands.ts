import { basename } from 'node:path';
import { toJSONSchema } from 'zod/mini';
import { countOnes } from '../engine/bits/bits';
import { decode } from '../engine/bits/decode';
import { encode } from '../engine/bits/encode';
import { parseInput } from '../engine/bits/input';
import { isRecord } from '../engine/core/collections';
import { InputError } from '../engine/core/input-error';
import type { Lab } from '../engine/core/lab';
import { openFile } from '../engine/files/open';
import { formatById, FORMATS } from '../engine/formats';
import { labById, LABS } from '../engine/labs';
import { cirLab, type CirConfig } from '../engine/uwb/cir/lab';
import { measureLog } from '../engine/uwb/cir/measure';
import { buildConfig } from './config';
import { nameOf, readBytes, readJson, readText } from './input';
import { print, recordsTable, resultTables, wordTable } from './output';

const open = async (path: string) => openFile(basename(nameOf(path)), await readBytes(path));

function printList(entries: { id: string; title: string }[]): void {
  const list = entries.map(({ id, title }) => ({ id, title }));
  print(list, () => recordsTable(list));
}

export const listLabs = () => printList(LABS);
export const listFormats = () => printList(FORMATS);

export function printSchema(id: string): void {
  const schema = toJSONSchema(labById(id).config.schema, { io: 'input' });
  print(schema, () => JSON.stringify(schema, null, 2));
}

async function inputFor(lab: Lab, path: string) {
  const file = await open(path);
  if (file.kind === lab.opens) return file;
  throw new InputError(lab.opens ? `${nameOf(path)} is not a ${lab.opens}.` : `${lab.id} takes no --file.`);
}

export async function runLab(
  id: string,
  path: string | undefined,
  options: { set?: string[]; file?: string },
) {
  const lab = labById(id);
  const config = buildConfig(lab, await readJson(path), options.set ?? []);
  const file = options.file === undefined ? undefined : await inputFor(lab, options.file);
  const { result, findings } = (await lab.load()).run(config, { file });
  print({ lab: lab.id, config, result, findings }, () => resultTables(result as object), findings);
}

export async function decodeWord(id: string, input: string[], options: { bits?: boolean; hex?: boolean }) {
  const format = formatById(id);
  const text = input.join() === '-' ? await readText('-') : input.join(' ');
  const word = decode(format, parseInput(format, text, options.bits ? 'bits' : options.hex ? 'hex' : 'auto'));
  print(word, () => wordTable(word), word.findings);
}

export async function encodeWord(id: string, path?: string) {
  const format = formatById(id);
  const json = await readJson(path);
  // The whole output of `decode` is taken too.
  const word = encode(format, isRecord(json) && 'format' in json && 'values' in json ? json.values : json);
  print(word, () => wordTable(word), word.findings);
}

export async function describeFile(path: string, options: { set?: string[] }) {
  const file = await open(path);
  if (file.kind === 'bare-config')
    throw new InputError(`${nameOf(path)} names no lab. Give it to \`ppdu run LAB\`.`);
  if (file.kind === 'config') {
    const saved = {
      ...file,
      config: buildConfig(labById(file.lab), file.config, options.set ?? []),
      findings: [],
    };
    print(saved, () => resultTables({ lab: saved.lab, ...saved.config }));
    return;
  }
  const { findings, ...log } = measureLog(buildConfig(cirLab, {}, options.set ?? []) as CirConfig, file);
  const brief = () =>
    log.frames.map(({ bitmap, report, ...frame }) => ({
      ...frame,
      taps: countOnes(bitmap),
      octets: report.octets,
    }));
  print({ ...log, findings }, () => resultTables({ ...log, frames: brief() }), findings);
}
