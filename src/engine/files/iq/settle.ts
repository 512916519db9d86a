import { info, warning, type Finding } from '../../core/finding';
import { InputError, isInputError } from '../../core/input-error';
import { count } from '../../core/words';
import { CLEAN_DB } from '../../wifi/rx/scan';
import type { ByteSource, OnProgress } from '../bytes';
import { refuseIfTooLarge } from '../limits';
import { checkRate, flagsOf, type Question, type ReadOptions } from '../options';
import { ASSUMED } from '../sources';
import { datatypeByName, layoutsOf, likelyDatatype, readRaw, twinsOf, type Layout } from './raw';
import type { Recording } from './recording';
import { toRecording } from './samples';
import { swapped, type Lanes, type StoredSamples } from './stored';
import { bestOf, COMMON_RATES_HZ, tryRates, type Trial } from './trials';

// From samples to a recording. What neither the file nor the user gave is taken from what decodes, except the rate,
// which is asked for. What they gave stands, and a better setting is offered as a fix.

export interface SettleOptions extends ReadOptions {
  onProgress?: OnProgress;
  /** Gives the question, even if the file could be read without. */
  mustAsk?: boolean;
  /** Asks for the carrier and the frame rate of CIRs, if they are not known. */
  isForRadar?: boolean;
}

type Found = Trial & Partial<Layout>;

/** Gives the best reading at some rates. One that is `quick` looks only for another type or order, where the power rises. */
type TryAt = (ratesHz: number[], quick?: boolean) => Found | undefined;

/** Against a reading that already gives a PPDU, another must be so much cleaner. */
const FAR_CLEANER_DB = 6;

const ratesFrom = (rateHz?: number) => [...new Set([...(rateHz ? [rateHz] : []), ...COMMON_RATES_HZ])];

/** A file that says how its samples are stored has one, without a `layout`. */
type Layouts = { lanes: Lanes; layout?: Layout; isPlain: boolean }[];

function bestLayout(all: Layouts, ratesHz: number[], everywhere = false): Found | undefined {
  const trials: Found[] = [];
  for (const { layout, lanes } of all) {
    const trial = tryRates(lanes, ratesHz, everywhere);
    if (trial) trials.push({ ...trial, ...layout });
    // A wrong layout may still give the upper 8 bits, so only the likeliest ends the search.
    if (trial && trial.merDb > CLEAN_DB && !trial.isSwapped && layout === all[0].layout) break;
  }
  return bestOf(trials);
}

function tryLayouts(all: Layouts, ratesHz: number[], quick?: boolean): Found | undefined {
  const plain = all.filter(({ isPlain }) => isPlain);
  // Among other bursts, or in a channel that is never idle, no rise of the power shows a PPDU.
  const mayTryEverywhere = !quick && ratesHz.length === 1;
  return bestLayout(all, ratesHz) ?? (mayTryEverywhere ? bestLayout(plain, ratesHz, true) : undefined);
}

/** The settings of a trial that differ from those in use. */
function changesOf(
  { rateHz, isSwapped, datatype, headerBytes, channels }: Found,
  used: ReadOptions,
): ReadOptions {
  const now: ReadOptions = {
    swapIq: false,
    headerBytes: 0,
    channels: 1,
    ...Object.fromEntries(Object.entries(used).filter(([, value]) => value !== undefined)),
  };
  const all = Object.entries({ rateHz, datatype, headerBytes, channels, swapIq: isSwapped });
  return Object.fromEntries(
    all.filter(([key, value]) => value !== undefined && value !== now[key as keyof ReadOptions]),
  );
}

const inWords = ({ rateHz, datatype, headerBytes, channels, swapIq }: ReadOptions) =>
  [
    datatype && `as ${datatype}`,
    channels && `in ${count(channels, 'channel')}`,
    rateHz && `at ${rateHz / 1e6} MS/s`,
    headerBytes !== undefined &&
      (headerBytes ? `after skipping ${count(headerBytes, 'byte')}` : 'from its first byte'),
    swapIq !== undefined && `with I and Q ${swapIq ? 'swapped' : 'as they stand'}`,
  ]
    .filter((part) => typeof part === 'string')
    .join(' ');

/** `lanes` are the samples as they are `used` now. */
function offerOf(
  tryAt: TryAt,
  lanes: Lanes,
  used: ReadOptions & { rateHz: number },
  hasPpdu: boolean,
): Finding | undefined {
  const near = tryAt([used.rateHz], hasPpdu);
  // One channel at twice the rate also decodes as two, and is the likelier.
  const isSettled = hasPpdu || (near && near.channels === used.channels);
  const found = isSettled ? near : bestOf([tryAt(COMMON_RATES_HZ), near].filter((one) => one !== undefined));
  const read = found ? changesOf(found, used) : {};
  if (!found || !Object.keys(read).length) return undefined;
  const own = hasPpdu ? tryRates(lanes, [used.rateHz]) : undefined;
  const ownDb = own && own.isSwapped === Boolean(used.swapIq) ? own.merDb : 0;
  if (hasPpdu && found.merDb < ownDb + FAR_CLEANER_DB) return undefined;
  const flags = [flagsOf(read).join(' '), read.swapIq === false && 'no --swap-iq']
    .filter(Boolean)
    .join(', and ');
  const lead = hasPpdu
    ? 'A PPDU decodes far more cleanly'
    : 'No PPDU decodes as the file is read now, but one does';
  return warning('file', `${lead} ${inWords(read)} (${flags}).`, ASSUMED.trials, {
    label: `Read it ${inWords(read)}`,
    patch: {},
    read,
  });
}

/** What a question says of its guess. */
const evidenceOf = (found: Found | undefined) =>
  found ? [`A PPDU decodes ${inWords(changesOf(found, {}))}.`] : [];

/** What to propose for samples whose rate is open. */
export function guessFor(stored: Lanes) {
  const found = tryRates(stored, COMMON_RATES_HZ);
  return { guess: found && changesOf(found, {}), notes: evidenceOf(found) };
}

export function recordingAt(
  name: string,
  stored: StoredSamples,
  rateHz: number,
  { swapIq, onProgress }: SettleOptions,
  raw?: { layout: Layout; tryAt: TryAt },
): Recording {
  const tryAt: TryAt =
    raw?.tryAt ?? ((ratesHz, quick) => tryLayouts([{ lanes: stored, isPlain: true }], ratesHz, quick));
  return {
    ...toRecording(name, swapIq ? swapped(stored) : stored, checkRate(rateHz), onProgress),
    betterReading: (hasPpdu) => offerOf(tryAt, stored, { ...raw?.layout, rateHz, swapIq }, hasPpdu),
  };
}

/** For a file that says how its samples are stored. */
export function settle(name: string, stored: StoredSamples, options: SettleOptions): Recording | Question {
  const rateHz = options.rateHz ?? stored.rateHz;
  const ask = (open: Question['open'], more: Partial<Question>): Question => ({
    kind: 'question',
    open,
    ...more,
    variables: stored.among?.variables,
    guess: { as: 'iq', rateHz, variable: stored.among?.variable, ...more.guess },
  });
  if (rateHz === undefined) {
    const { guess, notes } = guessFor(stored);
    return ask(guess?.swapIq ? ['rateHz', 'swapIq'] : ['rateHz'], { guess, notes });
  }
  if (options.mustAsk) return ask([], {});
  try {
    checkRate(rateHz);
  } catch (thrown) {
    if (!isInputError(thrown) || options.rateHz !== undefined) throw thrown;
    return ask(['rateHz'], { problem: `${name} gives a rate that cannot be used. ${thrown.message}` });
  }
  const idle = flagsOf({
    datatype: options.datatype === stored.datatype ? undefined : options.datatype,
    channels: options.channels === stored.lengths.length ? undefined : options.channels,
  });
  const message = `The file says how its samples are stored, so ${idle.join(' ')} has no effect.`;
  const findings = idle.length
    ? [warning('file', message, ASSUMED.recordings), ...stored.findings]
    : stored.findings;
  return recordingAt(name, { ...stored, findings }, rateHz, options);
}

const CONSIDERED =
  'It does not start as a capture, an archive, or a NumPy, MATLAB, HDF5, WAV, TDMS or .wv file does, and it is not text. ' +
  'It may be raw IQ, but no PPDU decodes at its start with any common sample type and rate.';

/** For a file of nothing but samples. */
export function settleRaw(name: string, source: ByteSource, options: SettleOptions): Recording | Question {
  refuseIfTooLarge(name, source.size, 'recording');
  const { rateHz, headerBytes, channels } = options;
  if (headerBytes && headerBytes >= source.size)
    throw new InputError(
      `${name} has ${count(source.size, 'byte')}, so no samples follow a header of ${headerBytes}.`,
    );
  const given = options.datatype ?? datatypeByName(name);
  const first = {
    datatype: given ?? likelyDatatype(source),
    headerBytes: headerBytes ?? 0,
    channels: channels ?? 1,
  };
  // It refuses a type that is not known.
  readRaw(name, source, first);
  const tryWith = (fixed: Partial<Layout>, ratesHz: number[]) =>
    tryLayouts(layoutsOf(name, source, first, fixed), ratesHz);

  if (rateHz === undefined || options.mustAsk) {
    const found = tryWith({ datatype: given, headerBytes, channels: first.channels }, ratesFrom(rateHz));
    const guess = {
      as: 'iq' as const,
      ...first,
      ...(found && changesOf(found, first)),
      ...(rateHz && { rateHz }),
    };
    const open = (['datatype', 'headerBytes', 'swapIq'] as const).filter(
      (key) => guess[key] && !{ ...options, datatype: given }[key],
    );
    return {
      kind: 'question',
      open: ['rateHz', ...open],
      guess,
      notes: found || given ? evidenceOf(found) : [CONSIDERED],
    };
  }

  const best = given ? undefined : tryWith({ headerBytes, channels }, [checkRate(rateHz)]);
  // One channel at twice the rate also decodes as two, so that is only offered.
  const found = best?.channels === first.channels ? best : undefined;
  const layout = {
    ...first,
    datatype: found?.datatype ?? first.datatype,
    headerBytes: found?.headerBytes ?? first.headerBytes,
  };
  const swapIq = options.swapIq ?? found?.isSwapped;
  const stored = readRaw(name, source, layout);
  const taken =
    found &&
    changesOf(
      { ...found, isSwapped: found.isSwapped && options.swapIq === undefined },
      { rateHz, headerBytes, channels },
    );
  const how = taken
    ? `A PPDU decodes ${inWords(taken)}, so it is read that way`
    : `They look like ${layout.datatype}, and are read as such`;
  const message = `The file does not say how its samples are stored. ${how}; --datatype sets another type.`;
  if (!given) stored.findings.unshift(info('file', message, ASSUMED.trials));
  const tryAt: TryAt = (ratesHz, quick) =>
    tryLayouts(quick ? twinsOf(name, source, layout) : layoutsOf(name, source, first), ratesHz, quick);
  return recordingAt(name, stored, rateHz, { ...options, swapIq }, { layout, tryAt });
}
