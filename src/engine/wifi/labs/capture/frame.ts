import type { Capture } from '../../../files/capture/pages';
import { airtimeOf } from './airtime';
import { dissect } from './dissect';
import { elementsOf } from './elements';
import type { CaptureConfig } from './lab';

/** All that is told of one frame. */
export function describeFrame(capture: Capture, frame: number, { primary80, uhrDraft }: CaptureConfig) {
  const dissected = dissect(capture, frame, primary80);
  const { set, findings } = elementsOf(dissected, uhrDraft);
  return {
    ...dissected,
    json: { ...dissected.json, ...(set && { elements: set.json }), ...airtimeOf(capture, dissected) },
    elements: set,
    findings: [
      ...dissected.findings,
      ...findings.map((finding) => ({
        ...finding,
        path: finding.path ? `elements.${finding.path}` : 'elements',
      })),
    ],
  };
}
