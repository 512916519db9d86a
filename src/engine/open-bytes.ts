import { parseConfig } from './core/config';
import { InputError, quote } from './core/input-error';
import type { Lab } from './core/lab';
import type { Config } from './core/param';
import { listed } from './core/words';
import { radarLab, type RadarConfig } from './edmg/room/lab';
import { sourceOf } from './files/bytes';
import { openAnyFile } from './files/open';
import * as read from './files/options';
import { labById } from './labs';
import { summaryOfLesson } from './lessons/lesson';
import { collect, listCapture, listChannel } from './listing';
import { note } from './sweep/notes';
import { cirLab, type CirConfig } from './uwb/cir/lab';
import { measureLog } from './uwb/cir/measure';
import { captureLab, type CaptureConfig } from './wifi/labs/capture/lab';
import { preambleLab } from './wifi/labs/preamble/lab';
import { aboutRecording } from './wifi/labs/preamble/listing';
import type { PreambleConfig } from './wifi/labs/preamble/params';
import { entriesOf } from './wifi/labs/preamble/recording';

// The library's `open`.

const counted = (key: string) => (text: string) => read.parseCount(key, text);

const oneOf = (key: string, choices: object) => (text: string) => {
  if (Object.hasOwn(choices, text)) return text;
  throw new InputError(`${key} is ${quote(text)}; it must be ${listed(Object.keys(choices))}.`);
};

/** The checks of the command's flags. */
const READERS = new Map<string, (text: string) => unknown>([
  ...Object.entries({
    rateHz: (text: string) => read.parseRate(text),
    datatype: String,
    variable: String,
    swapIq: (text: string) => oneOf('swapIq', { true: 1, false: 0 })(text) === 'true',
    tapNs: read.parseTapNs,
    sampleBits: read.parseSampleBits,
    carrierHz: (text: string) => read.parseCarrier(text),
    frameRateHz: read.parseFrameRate,
    firstRangeM: read.parseFirstRange,
  }),
  ...['headerBytes', 'channels', 'skip', 'drop', 'taps', 'limit'].map((key) => [key, counted(key)] as const),
  ...Object.entries(read.CHOICES).map(([key, choices]) => [key, oneOf(key, choices)] as const),
]);

function checked(options: object): read.ReadOptions & { limit?: number } {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([key, value]) => {
      const reader = READERS.get(key);
      if (reader) return [key, reader(String(value))];
      const known = listed([...READERS.keys(), 'config', 'beside'], 'and');
      throw new InputError(`${quote(key)} is not an option of open; the options are ${known}.`);
    }),
  );
}

function askByOptions(name: string, { open, guess, problem, notes = [] }: read.Question): string {
  const asked = `${name} does not say how it is read. Give the options ${listed(open, 'and')}; these seem likeliest: ${JSON.stringify(guess)}.`;
  return [problem ?? asked, ...notes].join(' ');
}

function bytesOf(content: unknown): Uint8Array {
  if (ArrayBuffer.isView(content))
    return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (content instanceof ArrayBuffer) return new Uint8Array(content);
  throw new InputError('A file must be given as its bytes, in a Uint8Array or an ArrayBuffer.');
}

interface Options {
  config?: Config;
  beside?: Record<string, unknown>;
}

export async function listBytes(
  content: unknown,
  name: string,
  { config = {}, beside = {}, ...rest }: Options,
) {
  if (typeof name !== 'string')
    throw new InputError("The file's name must come after its bytes, and the options last.");
  const { limit, ...options } = checked(rest);
  const file = await openAnyFile(name, bytesOf(content), {
    ...options,
    beside: (other) => (Object.hasOwn(beside, other) ? sourceOf(bytesOf(beside[other])) : undefined),
  });
  if (file.kind === 'question') throw new InputError(askByOptions(name, file));
  if (file.kind === 'bare-config') throw new InputError(`${name} names no lab. Give it to run.`);
  if (limit !== undefined && file.kind !== 'capture') throw new InputError('limit is for captures only.');
  const configOf = (lab: Lab, base = {}) => parseConfig(lab.config, { ...base, ...config });
  switch (file.kind) {
    case 'library':
      return {
        kind: file.kind,
        configs: file.configs,
        findings: file.problems.map((one) => note('error', '', one)),
      };
    case 'lesson':
      return { kind: file.kind, ...summaryOfLesson(file.lesson), findings: [] };
    case 'cir-log':
      return measureLog(configOf(cirLab) as CirConfig, file);
    case 'qd-channel':
      return listChannel(file, configOf(radarLab) as RadarConfig);
    case 'capture': {
      const listing = listCapture(file, configOf(captureLab) as CaptureConfig, limit);
      const [frames, findings] = collect(listing.frames);
      return { ...listing.about, frames, findings };
    }
    case 'iq': {
      const idle = Object.keys(config).find((key) => key !== 'trigger' && key !== 'primary');
      if (idle)
        throw new InputError(
          `${quote(idle)} has no effect on an IQ recording; only trigger and primary have.`,
        );
      const about = aboutRecording(file);
      const [ppdus, findings] = collect(entriesOf(file, configOf(preambleLab) as PreambleConfig));
      return { kind: file.kind, ...about, ppdus, findings };
    }
    default:
      return { ...file, config: configOf(labById(file.lab), file.config), findings: [] };
  }
}
