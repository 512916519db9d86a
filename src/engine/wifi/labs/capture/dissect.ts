import type { Decoded } from '../../../bits/format';
import { error, warning, type Finding } from '../../../core/finding';
import { viewOf } from '../../../files/bytes';
import { valueOf, type Capture } from '../../../files/capture/pages';
import { FIELD, FLAG, Radiotap } from '../../../files/capture/radiotap';
import { macAddress } from '../../spec/frames/fields';
import { HT_FIELD, L_SIG_FIELD, S1G_TLV, VHT_FIELD } from '../../spec/radiotap/earlier-fields';
import { decodeTable, joinRepeats, type FieldTable } from '../../spec/radiotap/field-table';
import { EHT_TLV, HE_FIELD, HE_MU_FIELD, HE_MU_USERS, UHR_TLV } from '../../spec/radiotap/radiotap-fields';
import { decodeElrTlv, decodeUSigTlv } from '../../spec/radiotap/sig-tlvs';
import { FCS_FIELD, RADIOTAP } from '../../spec/radiotap/sources';
import type { RadiotapKey } from '../../spec/radiotap/titles';
import { decodeFrame, formatOf } from './mac-frames';
import { ppduFindings } from './ppdu-findings';
import { excuse, note, quirksOf, type Words } from './quirks';
import { describeRadio } from './radio';
import { emptySummary, FCS_STATES, PHYS, summarize, TYPE_NAMES } from './summary';

const byTable = (table: FieldTable) => (bytes: Uint8Array) => decodeTable(table, bytes);

const DECODERS: Record<RadiotapKey, (bytes: Uint8Array) => Decoded> = {
  lSig: byTable(L_SIG_FIELD),
  uSig: decodeUSigTlv,
  eht: byTable(EHT_TLV),
  uhr: byTable(UHR_TLV),
  elr: decodeElrTlv,
  he: byTable(HE_FIELD),
  heMu: byTable(HE_MU_FIELD),
  heMuOthers: byTable(HE_MU_USERS),
  vht: byTable(VHT_FIELD),
  ht: byTable(HT_FIELD),
  s1g: byTable(S1G_TLV),
};

const WITH_USERS: Partial<Record<RadiotapKey, FieldTable>> = {
  eht: EHT_TLV,
  uhr: UHR_TLV,
  heMuOthers: HE_MU_USERS,
};

/** Every MPDU of a PPDU repeats its radiotap fields, and a link repeats its control frames. */
const recent = new Map<string, Decoded>();
const KEPT = { words: 512, octets: 256 };

function remembered(kind: string, bytes: Uint8Array, decode: () => Decoded): Decoded {
  if (bytes.length > KEPT.octets) return excuse(decode());
  const key = kind + String.fromCharCode.apply(null, bytes as unknown as number[]);
  if (recent.size > KEPT.words) recent.clear();
  if (!recent.has(key)) recent.set(key, excuse(decode()));
  return recent.get(key) as Decoded;
}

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
  { problem }: Radiotap,
): Generator<Finding> {
  if (problem) yield warning('radiotap', problem, RADIOTAP.at('header'));
  else if (type === 'Damaged') yield warning('', 'The frame is too short for a MAC header.', FCS_FIELD);
  if (isSnapped) yield note('', 'The capture kept only the start of the frame.');
  if (fcs === 'zero') yield note('fcs', 'The FCS is all zeros, as simulators write it, and is not checked.');
  if (fcs === 'bad')
    yield error('fcs', 'The FCS is wrong, or the receiver says so, and any field may be.', FCS_FIELD);
}

/** Decodes all that is laid out in a frame. `json` is what the command prints. */
export function dissect(capture: Capture, frame: number, primary80: number) {
  const row = rowOf(capture, frame);
  const bytes = capture.bytesOf(frame);
  const [view, radiotap] = [viewOf(bytes), new Radiotap()];
  const located = { window: { bytes, view }, at: 0, length: bytes.length, originalLength: row.length };
  const flags = summarize(emptySummary(), radiotap, { ...located, link: valueOf(capture, 'link', frame) });
  const isSnapped = row.length > bytes.length;
  const mpdu = bytes.subarray(radiotap.length);

  const words: Words = {};
  for (const key of Object.keys(DECODERS) as (keyof typeof DECODERS)[]) {
    if (!radiotap.starts[FIELD[key]] || (key === 'ht' && row.phy === 'DMG')) continue;
    const copies = radiotap.placesOf(FIELD[key]).map(([start, size]) => bytes.subarray(start, start + size));
    const table = WITH_USERS[key];
    const field = table && copies.length > 1 ? joinRepeats(table, copies) : copies[0];
    words[key] = remembered(key, field, () => DECODERS[key](field));
  }
  const [key, format] = formatOf(row.type, primary80) ?? [];
  const hasFcs = row.fcs !== 'absent' && (flags & FLAG.hasFcs) > 0;
  if (key && format)
    words[key] = remembered(`${key}${primary80}${+hasFcs}`, mpdu, () => decodeFrame(format, mpdu, hasFcs));

  const findings = [...frameFindings(row, isSnapped, radiotap), ...quirksOf(words, radiotap.announcesTlvs)];
  const values: Partial<Record<keyof Words, Decoded['values']>> = {};
  for (const [name, word] of Object.entries(words) as [keyof Words, Decoded][]) {
    values[name] = word.values;
    // The FCS is reported once, and what follows from a short snap length breaks no rule.
    const own =
      name === key ? word.findings.filter(({ path }) => path !== 'fcs' && !isSnapped) : word.findings;
    findings.push(
      ...own.map((finding) => ({ ...finding, path: finding.path ? `${name}.${finding.path}` : name })),
    );
  }
  const header = radiotap.length ? describeRadio(bytes, radiotap, row.phy, words.uSig) : null;
  findings.push(...ppduFindings(words, header?.frequencyMhz ?? null, radiotap.announcesTlvs));
  const withoutFcs = hasFcs ? mpdu.subarray(0, -4) : mpdu;
  return { json: { ...row, radiotap: header, ...values }, words, mpdu, withoutFcs, isSnapped, findings };
}

export type Dissected = ReturnType<typeof dissect>;
