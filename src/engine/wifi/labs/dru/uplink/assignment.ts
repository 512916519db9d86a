import { bitsOf } from '../../../../bits/bits';
import { decode } from '../../../../bits/decode';
import type { Values } from '../../../../bits/format';
import { indices, steps } from '../../../../core/collections';
import { channelOfTone, type Bandwidth } from '../../../spec/band';
import { DataCodec } from '../../../spec/data/codec';
import { DRU_LTF } from '../../../spec/dru/ltf-sequences';
import { channelsOf } from '../../../spec/dru/modes';
import { place, type Placed } from '../place';
import { drus } from '../../../spec/dru/plan';
import { durationOf, field } from '../../../spec/fields';
import { dataTonesOf, ruFilling } from '../../../spec/mru';
import { movingPilots, polarity } from '../../../spec/ofdm/legacy';
import { STREAM_SHIFTS_NS } from '../../../spec/ofdm/shifts';
import { ltfSequence, type Sequence } from '../../../spec/ofdm/training';
import { extentOf, quartersOf } from '../../../spec/padding';
import * as timing from '../../../spec/timing';
import { triggerFormat } from '../../../spec/trigger/format';
import { fieldsBeforeData, GI_LTF, loadOf, userOf } from './allocation';

/** IEEE 802.11be, by the number of pilots; more than eight repeat the last. */
const PILOT_PATTERNS: Record<number, number[] | undefined> = { 2: [1, -1], 4: [1, 1, 1, -1] };
const LONG_PATTERN = [1, 1, 1, -1, -1, 1, 1, 1];

/** In a TB PPDU, four symbols from L-SIG on come before the STF. */
const FIRST_POLARITY = 4;

function training(bandwidth: Bandwidth, { user, shift, tones }: Placed, firstStream: number) {
  const localShiftsNs = steps(firstStream, 1, firstStream + user.streams - 1).map(
    (stream) => STREAM_SHIFTS_NS[stream],
  );
  if (user.type === 'rru') {
    const channels = [...new Set(tones.map((tone) => channelOfTone(bandwidth, tone)))];
    return {
      channels,
      stfTones: tones,
      stfShiftsNs: localShiftsNs,
      localShiftsNs,
      ltf: ltfSequence(bandwidth, 4),
    };
  }
  const channels = channelsOf(user);
  const { csdStart } = drus(user.dbw, user.size)[user.index - 1];
  const { firstTone, values } = DRU_LTF[user.dbw];
  const ltf: Sequence = (tone) => values[tone - shift - firstTone];
  // Motions #19, #70 and #238: the STF is as wide as the DBW, and it alone has the global shifts.
  const stfShiftsNs = indices(user.streams).map(
    (stream) => STREAM_SHIFTS_NS[(csdStart - 1 + stream) % STREAM_SHIFTS_NS.length],
  );
  return {
    channels,
    stfTones: ruFilling(bandwidth, channels)?.tones ?? tones,
    stfShiftsNs,
    localShiftsNs,
    ltf,
  };
}

/** All that the stations and the access point take from a Trigger's bits. */
export function readTrigger(bits: string, primarySubblock: number) {
  const { values } = decode(triggerFormat(primarySubblock), bitsOf(bits));
  const common = values as Record<string, number>;
  const bandwidth = common.bandwidthMhz as Bandwidth;
  const ltfCount = timing.LTF_COUNTS[common.ltfSymbols];
  const symbolNs = timing.dataSymbolNs(GI_LTF);
  const ppduNs = timing.LEGACY_NS + Math.ceil((common.ulLength + 5) / 3) * timing.LEGACY_SYMBOL_NS;
  const before = fieldsBeforeData(ltfCount);
  const { symbols, extensionNs } = timing.splitRest(
    ppduNs - durationOf(before),
    symbolNs,
    common.peDisambiguity,
  );
  const extent = { symbols, segments: common.preFecPadding || 4 };
  const length = {
    ...extent,
    initial: extentOf(quartersOf(extent) - common.ldpcExtra),
    hasExtraSegment: common.ldpcExtra === 1,
  };

  const assignments = (values.users as Values[]).flatMap((fields, n) => {
    const user = userOf(fields);
    const placed = user && place(bandwidth, user, n);
    if (!placed) return [];
    const { tones, unit, shift } = placed;
    const pilots = unit.pilots.map((pilot) => pilot + shift);
    const firstStream = Number(fields.firstStream) - 1;
    const pattern =
      PILOT_PATTERNS[pilots.length] ?? pilots.map((_, m) => LONG_PATTERN[m % LONG_PATTERN.length]);
    return {
      user,
      tones,
      pilots,
      dataTones: dataTonesOf({ tones, pilots }),
      firstStream,
      ...training(bandwidth, placed, firstStream),
      codec: new DataCodec(loadOf(user), length),
      pilotsAt: (symbol: number) => movingPilots(pattern, symbol, polarity(symbol + FIRST_POLARITY)),
    };
  });
  const fields = [...before, field('Data', symbols, symbolNs), field('PE', 1, extensionNs)].filter(
    ({ durationNs }) => durationNs > 0,
  );
  return { common, bandwidth, ltfCount, symbols, ppduNs, fields, assignments };
}

export type Orders = ReturnType<typeof readTrigger>;
export type Assignment = Orders['assignments'][number];
