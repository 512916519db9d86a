import type { Capture } from '../../../files/capture/pages';
import { airtimeOf } from './airtime';
import { dissect } from './dissect';
import type { CaptureConfig } from './lab';

/** All that is told of one frame. */
export function describeFrame(capture: Capture, frame: number, { primary80 }: CaptureConfig) {
  const dissected = dissect(capture, frame, primary80);
  return { ...dissected, json: { ...dissected.json, ...airtimeOf(capture, dissected) } };
}
