import type { Capture } from '../../../files/capture/pages';
import type { Dissected } from './dissect';

/** The keys that a frame's JSON gains from its PPDU's duration. */
export const airtimeOf = (capture: Capture, { json }: Dissected) => ({
  airtimeUs: json.number > capture.frameCount ? 0 : null,
});
