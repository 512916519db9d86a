import { flag, reserved, type Field, type Layout } from '../../../bits/format';
import { inferred } from '../../../bits/inferred';
import { addressAsText } from '../frames/fields';
import { element, number } from './fields';
import { CODE } from './names';
import { later } from './sources';

const DRAFTS = ['D1.5', 'D2.0'] as const;

/** The Timeout shrank to one octet. */
const OCTETS_IN_D2 = 8;

const SHARED: Layout = [
  inferred({
    name: 'draft',
    cases: DRAFTS,
    read: ({ bitsLeft }) => Number(bitsLeft === 8 * OCTETS_IN_D2),
    fill: (given) => Number('neighborProbing' in given),
  }),
  addressAsText('smdId', 'SMD Identifier'),
  flag('dlDataForwarding', 'DL Data Forwarding'),
  number('maxPreparedTargets', 'Maximum Of Prepared Target AP MLDs', 3),
  number('smdType', 'SMD Type', 1),
  flag('ptkPerApMld', 'PTK Per AP MLD'),
];

const RESTS: Field[][] = [
  [reserved('reserved', 2), number('timeout', 'Timeout', 16)],
  [
    flag('neighborProbing', 'Neighboring AP Probing'),
    reserved('reserved', 1),
    number('timeout', 'Timeout', 8, (value) => (value < 2 ? 'Reserved' : `${64 * value} TU`)),
  ],
];

export const SMD_INFORMATION = element(
  CODE.smdInformation,
  { smdId: '02:00:00:00:02:00', dlDataForwarding: 1, maxPreparedTargets: 1, timeout: 16 },
  DRAFTS.map((draft, n) => ({
    title: `SMD Information, ${draft}`,
    source: later(draft).at('SMD Information element'),
    layout: [...SHARED, ...RESTS[n]],
    when: (s) => (s.draft ?? 0) === n,
    select: { draft },
  })),
);
