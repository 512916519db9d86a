import { pack } from '../../../files/bytes';
import { FIELD, FLAG } from '../../../files/capture/radiotap';
import { withRadiotap, type Packet } from '../../../files/capture/write';
import type { Recording } from '../../../files/iq/recording';
import { timeAndCentreOf } from '../../rx/reading';
import type { Received } from '../../rx/receive';
import { radiotapOf } from './radiotap';

const CHANNEL = { ofdm: 0x40, lowBand: 0x80, highBand: 0x100 };

/** Every MPDU under a radiotap header, at the time of its PPDU. */
export function* packetsOf(ppdus: Iterable<Received>, recording?: Recording): Generator<Packet> {
  for (const { sighting, data } of ppdus) {
    const { timeNs, centreHz } = timeAndCentreOf(recording, sighting);
    // Radiotap wants the primary channel, which the samples of a wider PPDU do not tell.
    const mhz =
      centreHz && sighting.channels.length === 1
        ? Math.round(centreHz / 1e6 + sighting.channels[0].centreMhz)
        : 0;
    const isKnown = data?.plan.vector.bandwidth === 20 && mhz > 0 && mhz < 2 ** 16;
    const channel = isKnown && {
      [FIELD.channel]: pack([2, mhz], [2, CHANNEL.ofdm | (mhz < 3000 ? CHANNEL.lowBand : CHANNEL.highBand)]),
    };
    for (const { planned, reception } of data?.users ?? []) {
      if (!data || !planned || !reception) continue;
      const fields = radiotapOf(data.plan, planned);
      for (const { bytes, fcsOk } of reception.mpdus) {
        const flags = pack([1, FLAG.hasFcs | (fcsOk ? 0 : FLAG.failedFcs)]);
        yield {
          bytes: withRadiotap(bytes, { ...fields, ...channel, [FIELD.flags]: flags }),
          timeNs,
        };
      }
    }
  }
}
