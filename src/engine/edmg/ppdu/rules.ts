import { error, info, warning, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { ASSUMED, BF, HEADER_FIELDS, TRN_FIELD } from '../sources';
import { sweepSubfields } from '../trn';
import { trnNByCode, TRN_P_BY_CODE } from '../trn-fields';
import { LAST_CHANNEL } from '../units';
import type { EdmgConfig } from './params';
import { timingOf } from './timing';

const MAX_TRN_M = 16;

function* trnRules(config: EdmgConfig): Generator<Finding> {
  const { stations, trnP, trnM, trnN, trnUnits, unitsPerBeam } = config;
  const sweep = sweepSubfields(config);
  const oneSubfieldABeam = { label: 'Use N = 1', patch: { trnN: 1 } };
  if (sweep < 0) {
    const p = TRN_P_BY_CODE.findLast((candidate) => (stations - 1) * candidate < MAX_TRN_M) ?? 1;
    const patch = { trnP: Math.min(p, trnP), trnM: MAX_TRN_M };
    const message = `${stations} stations with P = ${trnP} take ${stations * trnP} subfields, but a unit has only P + M = ${trnP + trnM}.`;
    yield error('trnM', message, ASSUMED.trnUnit, {
      label: `Use P = ${patch.trnP} and M = ${MAX_TRN_M}`,
      patch,
    });
  } else if (sweep === 0) {
    yield warning(
      'trnM',
      'The stations take every subfield of a unit, so none is left for the sweep.',
      ASSUMED.trnUnit,
    );
  } else if (unitsPerBeam === 1 && sweep % trnN) {
    const message = `The sweep has ${count(sweep, 'subfield')}, which is not a multiple of N = ${trnN}.`;
    yield warning('trnN', message, ASSUMED.trnUnit, oneSubfieldABeam);
  }
  if (!trnNByCode(trnM).includes(trnN)) {
    yield error(
      'trnN',
      `N = ${trnN} can be signalled only when M is a multiple of ${trnN}, and M is ${trnM}.`,
      TRN_FIELD,
      oneSubfieldABeam,
    );
  }
  if (trnP === 0) {
    const fix = { label: 'Use P = 1', patch: { trnP: 1 } };
    yield warning(
      'trnP',
      'With P = 0 no station gets a phase reference in the TRN field.',
      BF.at('28.9.4.5'),
      fix,
    );
  }
  if (trnUnits % unitsPerBeam) {
    const message = `The last beam is cut short: ${count(trnUnits, 'TRN unit')} cannot be split into groups of ${unitsPerBeam}.`;
    yield warning('unitsPerBeam', message, ASSUMED.unitsPerBeam);
  }
}

export function* ppduRules(config: EdmgConfig): Generator<Finding> {
  const { syncBlocks } = timingOf(config);
  const { channel, bonding, stations, sequenceLength } = config;
  yield* trnRules(config);
  const highestStart = LAST_CHANNEL + 1 - bonding;
  if (channel > highestStart) {
    const message = `${bonding} channels from channel ${channel} pass channel ${LAST_CHANNEL}, the last one.`;
    yield error('channel', message, HEADER_FIELDS, {
      label: `Start at channel ${highestStart}`,
      patch: { channel: highestStart },
    });
  }
  if (!Number.isInteger(syncBlocks)) {
    const message = `Sync stands for ${syncBlocks} SC blocks of data, so the PSDU Length overstates it. The pad is made for sequences of 128.`;
    yield warning('sequenceLength', message, ASSUMED.pad, {
      label: 'Use 128',
      patch: { sequenceLength: 128 },
    });
  }
  if (sequenceLength === 64 && bonding % 2) {
    yield info(
      'sequenceLength',
      `The Golay sequences of length ${64 * bonding} are not confirmed.`,
      ASSUMED.shortGolay,
    );
  }
  if (stations === 8)
    yield info('stations', 'Three bits cannot hold 8, so NSTA is sent as 0.', ASSUMED.stationCount);
}
