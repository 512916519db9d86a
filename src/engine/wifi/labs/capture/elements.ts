import { error, info, warning, type Finding } from '../../../core/finding';
import { count } from '../../../core/words';
import { FCS_OCTETS } from '../../../files/capture/framing';
import { layoutOfBody, startOfElements } from '../../spec/elements/bodies';
import { elementName } from '../../spec/elements/names';
import { listOf, readElements, type ElementSet } from '../../spec/elements/read';
import { ASSUMED, ELEMENTS } from '../../spec/elements/sources';
import { codeAt, splitElements } from '../../spec/elements/split';
import { withFcs } from '../../spec/frames/build';
import { kindOfOctet, MANAGEMENT } from '../../spec/frames/mac-header';
import { FCS_FIELD } from '../../spec/radiotap/sources';
import type { Dissected, FrameRow } from './dissect';
import type { CaptureConfig } from './lab';

const [HEADER_OCTETS, HT_CONTROL_OCTETS] = [24, 4];
const FLAG = { moreFragments: 4, protected: 0x40, htc: 0x80 };

type Frame = Pick<Dissected, 'withoutFcs' | 'mpdu' | 'sentOctets'> & { json: FrameRow };

export interface FrameElements {
  /** Undefined if the frame has none that can be found. */
  set?: ElementSet;
  /** The fields before them. */
  fixed?: Uint8Array;
  findings: Finding[];
}

function endsInFcs(frame: Uint8Array): boolean {
  const sent = frame.subarray(-FCS_OCTETS).join();
  return withFcs(frame.subarray(0, -FCS_OCTETS)).subarray(-FCS_OCTETS).join() === sent;
}

/** About what follows the last whole element. */
function restFinding(rest: Uint8Array, isCut: boolean, mayBeFcs: boolean): Finding {
  const [name, octets] = [elementName(codeAt(rest, 0)), count(rest.length, 'octet')];
  if (isCut) return info('', `The capture ends within ${name}, which is not read.`, ELEMENTS);
  if (!rest.some(Boolean)) return info('', `Zeros follow the last element, ${octets} in all.`, ELEMENTS);
  if (mayBeFcs && rest.length === FCS_OCTETS)
    return warning(
      '',
      'The last four octets are no element. They may be a wrong FCS that the capture does not declare.',
      FCS_FIELD,
    );
  if (rest.length === 1)
    return error('', 'One octet follows the last element, too few for another.', ELEMENTS);
  return error(
    '',
    `${name} runs past the end of the frame, which has only ${octets} left for it. It is not read.`,
    ELEMENTS,
  );
}

/** The elements of a management frame. Their findings' paths start within `elements`. */
export function elementsOf(
  { json, withoutFcs, mpdu, sentOctets }: Frame,
  draft: CaptureConfig['uhrDraft'],
): FrameElements {
  const [first, flags] = withoutFcs;
  const headerOctets = HEADER_OCTETS + (flags & FLAG.htc ? HT_CONTROL_OCTETS : 0);
  if (withoutFcs.length < headerOctets || first & 3 || kindOfOctet(first) >> 4 !== MANAGEMENT)
    return { findings: [] };

  const isCut = sentOctets - FCS_OCTETS > withoutFcs.length;
  const mayHaveFcs = !isCut && mpdu.length === withoutFcs.length;
  const hasFcs = mayHaveFcs && endsInFcs(withoutFcs);
  const findings = hasFcs
    ? [info('', 'The frame ends in its FCS, although the capture says that it has none.', FCS_FIELD)]
    : [];
  const without = (finding: Finding) => ({ findings: [...findings, finding] });
  const body = withoutFcs.subarray(headerOctets, hasFcs ? -FCS_OCTETS : undefined);
  const layout = layoutOfBody(first, body, (flags & FLAG.protected) > 0);
  if (!layout) return { findings };
  if (flags & FLAG.protected)
    return without(info('', 'The frame is protected, so its elements cannot be read.', ELEMENTS));
  if (flags & FLAG.moreFragments || withoutFcs[22] & 15)
    return without(
      info('', 'The frame is a fragment. Fragments are not joined, so its elements are not read.', ELEMENTS),
    );
  const start = startOfElements(layout, body);
  if (start === undefined)
    return without(
      info(
        '',
        'It is not certain where any elements of this frame start, so none are read.',
        json.type === 'Authentication' ? ASSUMED.authentication : ASSUMED.actions,
      ),
    );
  if (start > body.length)
    return without(
      (isCut ? info : error)(
        '',
        `The body ends after ${body.length} of the ${count(start, 'octet')} that come before its elements.`,
        ELEMENTS,
      ),
    );

  const { elements, rest } = splitElements(body.subarray(start));
  if (json.fcs === 'bad') {
    const set = { elements, json: { list: listOf(elements) }, profiles: [], findings: [] };
    return { set, ...without(info('', 'With a wrong FCS, elements are listed but not decoded.', FCS_FIELD)) };
  }
  if (rest.length) findings.push(restFinding(rest, isCut, mayHaveFcs && !hasFcs));
  const { isAp, fixedFields } = layout;
  const isPartial = isCut || rest.some(Boolean);
  const set = readElements(elements, {
    isAp,
    fixedFields,
    draft,
    isPartial,
    bssid: withoutFcs.subarray(16, 22),
  });
  return { set, fixed: body.subarray(0, start), findings: [...set.findings, ...findings] };
}
