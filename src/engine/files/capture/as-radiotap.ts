import { viewOf } from '../bytes';
import type { OtherHeader } from './other-headers';
import { AMPDU, FIELD, FLAG, type Radiotap } from './radiotap';

/** Those of DSSS, CCK, PBCC and OFDM, and of OFDM in 10 MHz. These headers also give the rates of later PHYs. */
const NON_HT_MBPS = [1, 2, 5.5, 11, 22, 33, 6, 9, 12, 18, 24, 36, 48, 54, 3, 4.5];
const HT_KNOWN = { always: 0x0d, mcs: 0x02 };

/** What another header says, as radiotap's fields, so that one reader serves them all. The buffer is used again. */
export class AsRadiotap {
  readonly bytes = new Uint8Array(40);
  private readonly view = viewOf(this.bytes);

  fill(radiotap: Radiotap, header: OtherHeader): void {
    const { view } = this;
    const { tsftUs, rateMbps = 0, frequencyMhz, signalDbm, noiseDbm, shortPreamble, ht, ampdu } = header;
    // A start of 0 would mean that the field is absent.
    let next = 1;
    const place = (field: number, size: number) => {
      radiotap.note(field, next, size);
      return (next += size) - size;
    };
    const isNonHt = NON_HT_MBPS.includes(rateMbps) && ht?.mcs === undefined && !ampdu;
    if (tsftUs) view.setBigUint64(place(FIELD.tsft, 8), BigInt(tsftUs), true);
    if (shortPreamble !== undefined)
      view.setUint8(place(FIELD.flags, 1), shortPreamble ? FLAG.shortPreamble : 0);
    if (isNonHt) view.setUint8(place(FIELD.rate, 1), 2 * rateMbps);
    if (frequencyMhz && frequencyMhz < 2 ** 16) view.setUint32(place(FIELD.channel, 4), frequencyMhz, true);
    if (signalDbm) view.setInt8(place(FIELD.signal, 1), signalDbm);
    if (noiseDbm) view.setInt8(place(FIELD.noise, 1), noiseDbm);
    if (ht && !isNonHt) {
      const at = place(FIELD.ht, 3);
      view.setUint8(at, HT_KNOWN.always | (ht.mcs === undefined ? 0 : HT_KNOWN.mcs));
      view.setUint8(
        at + 1,
        Number(ht.is40Mhz) | (Number(ht.hasShortGi) << 2) | (Number(ht.isGreenfield) << 3),
      );
      view.setUint8(at + 2, ht.mcs ?? 0);
    }
    if (ampdu) {
      const at = place(FIELD.ampdu, 8);
      view.setUint32(at, ampdu.reference, true);
      view.setUint32(at + 4, AMPDU.knowsLast | (ampdu.isLast ? AMPDU.isLast : 0), true);
    }
  }
}
