import { error, info, warning, type Finding } from '../../core/finding';
import { InputError, quote } from '../../core/input-error';
import { count } from '../../core/words';
import { complexBuffer, type ComplexBuffer } from '../../dsp/complex';
import { median } from '../../dsp/statistics';
import { CHANNELS } from '../../uwb/stitching/channels';
import { ASSUMED } from '../../uwb/sources';
import { TAP_NS } from '../../uwb/units';
import { MAX_LOG_FRAMES, MAX_LOG_TAPS, refuseIfTooMany } from '../limits';
import type { ReadOptions } from '../options';
import { linesOf } from '../text';

export interface CirFrame {
  cir: ComplexBuffer;
  /** Where the frame starts in the file. */
  line: number;
  /** The chip's own estimate. It is shown for comparison and never used. A failed frame has none. */
  reportedFirstPathTap: number | null;
  /** What else the file says of the frame, under its own names. It is shown and never used. */
  labels?: Record<string, number | string>;
}

export interface CirLog {
  kind: 'cir-log';
  name: string;
  /** Of the first frame. */
  tapCount: number;
  tapNs: number;
  /** False if the file has only magnitudes or real values. */
  hasPhase: boolean;
  /** The usual time from one frame to the next, if the log has timestamps. */
  intervalS: number | null;
  /** When each frame came, if the log has a timestamp for each. */
  timesS?: Float64Array;
  carrierMhz: number | null;
  /** Whether a CIR spans a whole symbol, so that its first tap follows its last. Only its source can say so. */
  isPeriodic: boolean;
  /** The range of tap 0, for a mono-static radar. Its frames share one clock. */
  firstRangeM: number | null;
  frames: CirFrame[];
  findings: Finding[];
}

/** A frame rate within this share of that of the timestamps is the same, and leaves them in force. */
const SAME_RATE = 0.02;

/** What is given stands before what the log says. */
export const measuredAs = (log: CirLog, { carrierHz, frameRateHz, firstRangeM }: ReadOptions): CirLog => ({
  ...log,
  carrierMhz: carrierHz ? carrierHz / 1e6 : log.carrierMhz,
  intervalS: frameRateHz ? 1 / frameRateHz : log.intervalS,
  timesS:
    frameRateHz && Math.abs(frameRateHz * Number(log.intervalS) - 1) > SAME_RATE ? undefined : log.timesS,
  firstRangeM: firstRangeM ?? log.firstRangeM,
});

/** A whole preamble symbol, at a PRF of 64 and of 16 MHz. */
export const ACCUMULATOR_TAPS = [1016, 992];

const FRAME_START = /^"?Accum\s+Len\s+(\d+)/i;
const FIRST_PATH = /HLP\(\s*(\d+(?:[.,]\d+)?)\s*\)/i;
const SAMPLE = /^"?([-+]?\d+)"?(?:\s*[,;]\s*|\s+)"?\s*([-+]?\d+)"?[,;]*$/;
const EMPTY_ROW = /^[,;]*$/;
const RX_TIME = /Rx time = (\d[\d.]*(?:e[-+]?\d+)?)/i;
const CHANNEL = /\bChan (\d+)/;
const MAX_FINDINGS = 20;

export const isCirLog = (text: string) => /Accum\s+Len\s+\d|created by DecaRanging/i.test(text);

function startFrame(taps: number, line: number, reportedFirstPathTap: number | null): CirFrame {
  if (taps >= 1 && taps <= MAX_LOG_TAPS) return { cir: complexBuffer(taps), line, reportedFirstPathTap };
  throw new InputError(`Line ${line} announces a CIR of ${taps} taps; it must have 1 to ${MAX_LOG_TAPS}.`);
}

/** Reads the accumulator dumps of a DecaRanging log. A damaged CIR is left out and named in a finding. */
export function readCirLog(name: string, text: string): CirLog {
  const frames: CirFrame[] = [];
  const findings: Finding[] = [];
  let open: CirFrame | undefined;
  let [filled, started] = [0, 0];
  let reported: number | null = null;
  let unsignedLine: number | undefined;
  let skipping = false;
  const timesS: number[] = [];
  const frameTimesS: number[] = [];

  const abandon = (frame: CirFrame, cause: string) => {
    const message = `The CIR at line ${frame.line} stops after ${filled} of ${frame.cir.re.length} taps and is left out: ${cause}.`;
    findings.push(error('file', message, ASSUMED.logLayout));
    open = undefined;
    skipping = true;
  };
  const addSample = (frame: CirFrame, i: number, q: number, number: number) => {
    if (Math.max(i, q) >= 2 ** 15) unsignedLine ??= number;
    frame.cir.re[filled] = (i << 16) >> 16;
    frame.cir.im[filled] = (q << 16) >> 16;
    if (++filled < frame.cir.re.length) return;
    frames.push(frame);
    frameTimesS.push(timesS.at(-1) ?? NaN);
    open = undefined;
  };

  for (const [line, number] of linesOf(text)) {
    if (EMPTY_ROW.test(line)) continue;
    const sample = SAMPLE.exec(line);
    if (open && sample) {
      const [i, q] = [Number(sample[1]), Number(sample[2])];
      if (Math.min(i, q) >= -(2 ** 15) && Math.max(i, q) < 2 ** 16) addSample(open, i, q, number);
      else abandon(open, `${quote(line)} on line ${number} does not fit 16 bits`);
      continue;
    }
    if (open) abandon(open, `line ${number} is ${quote(line)}, not "I, Q"`);
    if (sample && !skipping) {
      findings.push(
        warning(
          'file',
          `The samples from line ${number} on belong to no CIR and are left out.`,
          ASSUMED.logLayout,
        ),
      );
      skipping = true;
    }
    const time = RX_TIME.exec(line);
    if (time) timesS.push(Number(time[1]));
    const firstPath = FIRST_PATH.exec(line);
    if (firstPath) reported = Number(firstPath[1].replace(',', '.'));
    const start = FRAME_START.exec(line);
    if (!start) continue;
    refuseIfTooMany(name, ++started, MAX_LOG_FRAMES, 'CIR');
    open = startFrame(Number(start[1]), number, reported);
    [filled, reported, skipping] = [0, null, false];
  }
  if (open) abandon(open, 'the file ends');

  if (!frames.length) {
    throw new InputError(
      `${name} holds no whole CIR. ${findings[0]?.message ?? 'It has no "Accum Len" line.'}`,
    );
  }
  const more = findings.splice(MAX_FINDINGS).length;
  if (more)
    findings.push(error('file', `The log is damaged in ${count(more, 'more place')}.`, ASSUMED.logLayout));
  if (unsignedLine) {
    const message = `Values from 32768 up, first on line ${unsignedLine}, are read as negative 16-bit numbers.`;
    findings.push(info('file', message, ASSUMED.logLayout));
  }
  // The radio's clock wraps around every 17 s, which gives steps backwards.
  const intervalS =
    median(Float32Array.from(timesS.slice(1), (timeS, n) => timeS - timesS[n]).filter((step) => step > 0)) ??
    null;
  const carrierMhz = CHANNELS[Number(CHANNEL.exec(text.slice(0, 1000))?.[1])]?.centerMhz ?? null;
  return {
    kind: 'cir-log',
    isPeriodic: frames.every(({ cir }) => ACCUMULATOR_TAPS.includes(cir.re.length)),
    firstRangeM: null,
    name,
    tapCount: frames[0].cir.re.length,
    tapNs: TAP_NS,
    hasPhase: true,
    intervalS,
    timesS: intervalS && timesS.length === started ? Float64Array.from(frameTimesS) : undefined,
    carrierMhz,
    frames,
    findings,
  };
}
