import type { Capture } from '../../../files/capture/pages';
import { DSSS_RATES } from '../../spec/non-ht';
import { signalExtensionNs } from '../../spec/timing';
import { ppduOf, type Ppdu } from './airtime/ppdus';
import type { Dissected } from './dissect';

export const isDsss = ({ reported }: Ppdu) => DSSS_RATES.includes(reported.rateMbps ?? 0);

/** The keys that a frame's JSON gains from its PPDU's duration. */
export function airtimeOf(capture: Capture, { json }: Dissected) {
  const ppdu = ppduOf(capture, json.number - 1);
  const { first, last, timed, from, whyNot, frequencyMhz } = ppdu;
  const silenceNs = isDsss(ppdu)
    ? 0
    : frequencyMhz
      ? signalExtensionNs(frequencyMhz < 3000 ? 2.4 : 5)
      : undefined;
  return {
    /** Of the whole PPDU, so the same for each of its frames. */
    airtimeUs: timed ? timed.ppduNs / 1000 : null,
    airtime: {
      firstFrame: first + 1,
      frames: last - first + 1,
      /** With the signal extension, which takes the band to be known. */
      txtimeUs: timed && silenceNs !== undefined ? (timed.ppduNs + silenceNs) / 1000 : null,
      from: from ?? null,
      assumed: timed?.assumed ?? [],
      whyNot: whyNot ?? null,
    },
  };
}
