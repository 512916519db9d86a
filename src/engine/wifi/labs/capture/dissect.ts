import type { Decoded } from '../../../bits/format';
import { error, warning, type Finding } from '../../../core/finding';
import { Framing, locatedOf } from '../../../files/capture/framing';
import { valueOf, type Capture } from '../../../files/capture/pages';
import { macAddress } from '../../spec/frames/fields';
import { MAX_HEADER_OCTETS } from '../../spec/frames/mac-header';
import { FCS_FIELD, RADIOTAP } from '../../spec/radiotap/sources';
import { decodeFrame, decodeHeader, decodeUndeclared, formatOf } from './mac-frames';
import { ppduFindings } from './ppdu-findings';
import { note, quirksOf, type Words } from './quirks';
import { describeRadio } from './radio';
import { radioWords } from './radio-words';
import { remembered } from './remembered';
import { FCS_STATES, hasMacHeader, PHYS, TYPE_NAMES } from './summary';

/** What the index knows of a frame: one line of the list. */
export function rowOf(capture: Capture, frame: number) {
  const at = (column: Parameters<typeof valueOf>[1]) => valueOf(capture, column, frame);
  const known = (value: number) => (value >= 0 ? value : null);
  const address = (value: number) => (value >= 0 ? macAddress(value) : null);
  const timeNs = at('timeNs') - (valueOf(capture, 'timeNs', 0) || 0);
  return {
    number: frame + 1,
    /** From the first frame. */
    timeS: Number.isNaN(timeNs) ? null : timeNs / 1e9,
    length: at('originalLength'),
    type: TYPE_NAMES[at('type')],
    ta: address(at('ta')),
    ra: address(at('ra')),
    phy: PHYS[at('phy')],
    bandwidthMhz: known(at('bandwidthMhz')),
    mcs: known(at('mcs')),
    bssColor: known(at('bssColor')),
    fcs: FCS_STATES[at('fcs')],
  };
}

export type FrameRow = ReturnType<typeof rowOf>;

function* frameFindings(
  { type, fcs }: FrameRow,
  isSnapped: boolean,
  { problem }: Framing,
): Generator<Finding> {
  if (problem) yield warning('radiotap', problem, RADIOTAP.at('header'));
  else if (type === 'Damaged') yield warning('', 'The frame is too short for a MAC header.', FCS_FIELD);
  if (isSnapped) yield note('', 'The capture kept only the start of the frame.');
  if (fcs === 'zero') yield note('fcs', 'The FCS is all zeros, as simulators write it, and is not checked.');
  if (fcs === 'bad')
    yield error('fcs', 'The FCS is wrong, or the receiver says so, and any field may be.', FCS_FIELD);
}

/** A field that a snap length cuts breaks no rule, and what it may have hidden is not missed. */
const asSnapped = (findings: Finding[]) =>
  findings.flatMap((finding): Finding[] => {
    if (finding.message.startsWith('The input ends')) return [{ ...finding, severity: 'info' }];
    return finding.path === 'ifcsFlag' ? [] : [finding];
  });

const under = (name: string, findings: Finding[]) =>
  findings.map((finding) => ({ ...finding, path: finding.path ? `${name}.${finding.path}` : name }));

/**
 * Decodes all that is laid out in a frame. `json` is what the command prints.
 * `mpdu` is what was captured of the MPDU, and `withoutFcs` the part of that before the FCS. Neither has a driver's padding.
 */
export function dissect(capture: Capture, frame: number, primary80: number) {
  const row = rowOf(capture, frame);
  const bytes = capture.bytesOf(frame);
  const framing = new Framing().read(locatedOf(bytes, valueOf(capture, 'link', frame), row.length));
  const { announcesTlvs } = framing.radiotap;
  const isSnapped = row.length > bytes.length;
  const [mpdu, withoutFcs] = [framing.mpduOf(bytes, bytes.length), framing.mpduOf(bytes)];

  const words = radioWords(framing, row);
  const [key, format] = formatOf(row.type, primary80) ?? [];
  const isUndeclared = !framing.endsInFcs && !isSnapped;
  const fcs = mpdu.subarray(row.fcs === 'absent' ? mpdu.length : withoutFcs.length);
  if (key && format)
    words[key] = remembered(
      [key, primary80, isUndeclared, framing.isSaid, withoutFcs.length, fcs.length].join(),
      mpdu,
      () =>
        isUndeclared ? decodeUndeclared(format, mpdu, framing.isSaid) : decodeFrame(format, withoutFcs, fcs),
    );

  const findings = [...frameFindings(row, isSnapped, framing), ...quirksOf(words, announcesTlvs)];
  const ofFrame = (word: Decoded) => (framing.isCut ? asSnapped(word.findings) : word.findings);
  const values: Partial<Record<keyof Words, Decoded['values']>> = {};
  for (const [name, word] of Object.entries(words) as [keyof Words, Decoded][]) {
    values[name] = word.values;
    findings.push(...under(name, name === key ? ofFrame(word) : word.findings));
  }
  if (!key && withoutFcs.length < MAX_HEADER_OCTETS && hasMacHeader(valueOf(capture, 'type', frame)))
    findings.push(
      ...under(
        'header',
        ofFrame(remembered(`header ${row.phy}`, withoutFcs, () => decodeHeader(withoutFcs, row.phy))),
      ),
    );
  const radiotap = describeRadio(framing, row.phy, words.uSig);
  findings.push(...ppduFindings(words, radiotap?.frequencyMhz ?? null, announcesTlvs));
  return {
    json: { ...row, radiotap, ...values },
    words,
    mpdu,
    withoutFcs,
    isSnapped,
    sentOctets: framing.sentOctets,
    findings,
  };
}

export type Dissected = ReturnType<typeof dissect>;
