import { Option, type Command } from 'commander';
import { count, listed } from '../engine/core/words';
import { quoteWord } from '../engine/files/command-line';
import {
  CHOICES,
  flagsOf,
  parseCarrier,
  parseCount,
  parseFirstRange,
  parseFrameRate,
  parseSampleBits,
  parseRate,
  parseTapNs,
  saysCir,
  type Question,
  type ReadOptions,
} from '../engine/files/options';

/** What a file may not say about itself, as the command line gives it. */
export type FileFlags = Partial<
  Record<
    | 'rate'
    | 'carrier'
    | 'frameRate'
    | 'firstRange'
    | Exclude<keyof ReadOptions, `${string}${'Hz' | 'M'}` | 'swapIq'>,
    string
  >
> & {
  swapIq?: boolean;
};

export function withFileFlags(command: Command): Command {
  const choice = (key: keyof typeof CHOICES, about: string) =>
    new Option(`--${key} <choice>`, about).choices(Object.keys(CHOICES[key]));
  return command
    .option('--rate <hz>', 'the sample rate of IQ, such as 20e6 or 61.44M')
    .option('--datatype <type>', 'the samples of a raw file, such as cf32_le or ci16_le')
    .option('--header-bytes <number>', 'bytes before the samples of a raw file')
    .option('--channels <number>', 'the antennas of a raw file, whose samples come in turn')
    .option('--swap-iq', 'take Q to come before I')
    .option('--variable <name>', 'the array or recording, in a file that has several')
    .addOption(choice('as', 'what a table or hex holds; --rate and --tap-ns imply it'))
    .option('--tap-ns <ns>', 'the spacing of the taps in a table of CIRs')
    .addOption(choice('layout', 'whether each row or each column is a CIR'))
    .addOption(choice('values', 'what the numbers of a CIR are'))
    .option('--skip <columns>', 'leading columns of metadata')
    .option('--drop <columns>', 'trailing columns of metadata')
    .addOption(choice('sign', 'whether 32768 to 65535 are negative 16-bit numbers'))
    .option('--taps <number>', 'the taps of one CIR, where several follow each other')
    .option('--sample-bits <bits>', 'the words of an accumulator: 16, 18, 24 or 32 bits')
    .addOption(choice('phase', 'the unit of the phases in a table'))
    .option('--carrier <hz>', 'the carrier of CIRs, such as 6489.6e6 or 7.29G')
    .option('--frame-rate <hz>', 'the CIRs a second')
    .option('--first-range <m>', 'the range of the first tap, for a mono-static radar');
}

export function readOptionsOf({
  rate,
  datatype,
  headerBytes,
  channels,
  swapIq,
  variable,
  as,
  tapNs,
  layout,
  values,
  skip,
  drop,
  sign,
  taps,
  sampleBits,
  phase,
  carrier,
  frameRate,
  firstRange,
}: FileFlags): ReadOptions {
  const parsed = (text: string | undefined, parse: (text: string) => number) =>
    text === undefined ? undefined : parse(text);
  return {
    ...({ datatype, variable, as, layout, values, sign, phase } as ReadOptions),
    swapIq,
    rateHz: parsed(rate, parseRate),
    headerBytes: parsed(headerBytes, (text) => parseCount('--header-bytes', text)),
    channels: parsed(channels, (text) => parseCount('--channels', text)),
    tapNs: parsed(tapNs, parseTapNs),
    skip: parsed(skip, (text) => parseCount('--skip', text)),
    drop: parsed(drop, (text) => parseCount('--drop', text)),
    taps: parsed(taps, (text) => parseCount('--taps', text)),
    sampleBits: parsed(sampleBits, parseSampleBits),
    carrierHz: parsed(carrier, parseCarrier),
    frameRateHz: parsed(frameRate, parseFrameRate),
    firstRangeM: parsed(firstRange, parseFirstRange),
  };
}

const UNKNOWNS: Partial<Record<keyof ReadOptions, string>> = {
  variable: 'which variable to read (--variable)',
  as: 'whether it holds IQ (--rate) or CIRs (--tap-ns)',
  rateHz: 'its sample rate (--rate)',
  datatype: 'its sample type (--datatype)',
  headerBytes: 'where its samples start (--header-bytes)',
  swapIq: 'whether I comes first (--swap-iq)',
  tapNs: 'its tap spacing (--tap-ns)',
  layout: 'whether rows or columns are CIRs (--layout)',
  values: 'what its numbers are (--values)',
  skip: 'how many columns are metadata (--skip)',
  drop: 'how many columns follow the values (--drop)',
  sign: 'whether values from 32768 up are negative (--sign)',
  taps: 'how many taps a CIR has (--taps)',
  sampleBits: 'how many bits its words have (--sample-bits)',
};

const SHOWN_COLUMNS = 8;

/** What the page would ask, with a preview and the flags of the likeliest answer. */
export function askByFlags(
  name: string,
  { open, guess, variables, table, holds, problem, notes = [] }: Question,
): string {
  if (problem) return [problem, ...notes].join('\n');
  if (guess.as === 'frames')
    return [
      `${name} does not say what it holds.`,
      ...notes,
      'If they are frames all the same, add --as frames.',
    ].join('\n');
  const isUnsure = (key: string) => open.includes('as') && (key === 'tapNs' || key === 'rateHz');
  const likely = Object.fromEntries(
    open.filter((key) => key !== 'as').map((key) => [key, guess[key] ?? '20e6']),
  );
  if (open.includes('as') && guess.as === 'iq') likely.rateHz = guess.rateHz ?? '20e6';
  if (open.includes('as') && guess.as === 'cir' && !saysCir(likely)) likely.as = 'cir';
  const asFrames = holds?.includes('frames') ? ['If they are frames all the same, add --as frames.'] : [];
  const preview = table ? [...(table.head ? [table.head] : []), ...table.cells.slice(0, 3)] : [];
  return [
    `${name} does not say ${listed(open.filter((key) => !isUnsure(key)).map((key) => UNKNOWNS[key] ?? key))}.`,
    ...notes,
    ...Object.entries(variables ?? {}).map(([variable, shape]) => `  ${variable}: ${shape}`),
    ...(table
      ? [`${guess.variable ?? 'It'} has ${count(table.rows, 'row')} of ${count(table.columns, 'column')}:`]
      : []),
    ...preview.map(
      (row) => `  ${row.slice(0, SHOWN_COLUMNS).join('  ')}${row.length > SHOWN_COLUMNS ? '  ...' : ''}`,
    ),
    ...asFrames,
    `Check these flags and add them: ${flagsOf(likely).map(quoteWord).join(' ')}`,
  ].join('\n');
}
