import { pack } from '../../../files/bytes';
import { FIELD, FLAG } from '../../../files/capture/radiotap';
import { withRadiotap, type Packet } from '../../../files/capture/write';
import type { Received } from '../../rx/receive';
import { TICK_NS } from '../../spec/fields';
import { radiotapOf } from './radiotap';

/** Every MPDU under a radiotap header, at the time of its PPDU. */
export function* packetsOf(ppdus: Iterable<Received>): Generator<Packet> {
  for (const { sighting, data } of ppdus) {
    for (const { planned, reception } of data?.users ?? []) {
      if (!data || !planned || !reception) continue;
      const fields = radiotapOf(data.plan, planned);
      for (const { bytes, fcsOk } of reception.mpdus) {
        const flags = pack([1, FLAG.hasFcs | (fcsOk ? 0 : FLAG.failedFcs)]);
        yield {
          bytes: withRadiotap(bytes, { ...fields, [FIELD.flags]: flags }),
          timeNs: sighting.start * TICK_NS,
        };
      }
    }
  }
}
