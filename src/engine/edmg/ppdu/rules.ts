import { error, info, warning, type Finding } from '../../core/finding';
import { ASSUMED, HEADER_FIELDS } from '../sources';
import { trnRules } from '../trn-rules';
import { LAST_CHANNEL } from '../units';
import type { EdmgConfig } from './params';
import { timingOf } from './timing';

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
