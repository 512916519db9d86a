import { flag, reserved, type Field, type Layout, type Scope } from '../../../bits/format';
import { inferred, type Trial } from '../../../bits/inferred';
import { octetsLeft } from '../../../bits/sized';
import { memoize } from '../../../core/collections';
import { warning } from '../../../core/finding';
import { disabledChannels } from './disabled-channels';
import { coded, element, flags, ifSet, mcsMap, microseconds, NARROW_RANGES, number } from './fields';
import { CODE } from './names';
import { ASSUMED, DRAFTS, later, type Draft } from './sources';

const DBE_WIDTHS_MHZ = [undefined, 40, 80, 160, 320, 320];
const DBE_WIDTHS = ['40 MHz', '80 MHz', '160 MHz', '320 MHz-1', '320 MHz-2'];

export const delay = (name: string, label: string): Field => number(name, label, 6, microseconds(4));

const SHARED: Layout = [
  ...flags({
    dpsEnabled: 'DPS Enabled',
    npcaEnabled: 'NPCA Enabled',
    pEdcaEnabled: 'P-EDCA Enabled',
    dbeEnabled: 'DBE Enabled',
  }),
  coded('dbeBandwidth', 'DBE Bandwidth', 3, ['None', ...DBE_WIDTHS]),
];

const PRESENT = flags({
  hasDuo: 'DUO Parameters Present',
  hasDps: 'DPS Parameters Present',
  hasNpca: 'NPCA Parameters Present',
  hasPEdca: 'P-EDCA Parameters Present',
  hasDbe: 'DBE Parameters Present',
});

export const DPS: Field[] = [
  delay('dpsPaddingDelay', 'DPS Padding Delay'),
  reserved('dpsReserved', 2),
  delay('dpsTransitionDelay', 'DPS Transition Delay'),
  reserved('dpsReserved2', 2),
  ...flags({ dpsIcfRequired: 'ICF Required', dpsParameterized: 'Parameterized' }),
  number('dpsLowBandwidth', 'LC Mode Bandwidth', 3),
  number('dpsLowNss', 'LC Mode NSS', 4),
  number('dpsLowMcs', 'LC Mode MCS', 4),
  flag('dpsStaticHcm', 'Mobile AP Static HCM'),
  reserved('dpsReserved3', 2),
];

const NPCA_DISABLED = disabledChannels(
  'npcaDisabledBitmap',
  'NPCA Disabled Subchannel Bitmap',
  () => undefined,
);
const DBE_DISABLED = disabledChannels(
  'dbeDisabledBitmap',
  'DBE Disabled Subchannel Bitmap',
  (s) => DBE_WIDTHS_MHZ[s.dbeOperatingBandwidth],
);

const npcaThresholdUs = (code: number) => 512 + 128 * code;

const npca = (isOld: boolean): Layout => [
  isOld
    ? number('npcaPrimaryOffset', 'NPCA Primary Channel Offset', 4)
    : number('npcaPrimaryChannel', 'NPCA Primary Channel', 8),
  number('npcaThreshold', 'Minimum Duration Threshold', 4, (code) => `${npcaThresholdUs(code)} µs`),
  delay('npcaSwitchingDelay', 'NPCA Switching Delay'),
  delay('npcaSwitchBackDelay', 'NPCA Switch Back Delay'),
  number('npcaInitialQsrc', 'Initial QSRC', 2),
  coded('npcaMoplen', 'MOPLEN', 1, ['PHYLEN only', 'PHYLEN or MOPLEN']),
  flag('hasNpcaBitmap', 'NPCA Disabled Subchannel Bitmap Present'),
  reserved('npcaReserved', isOld ? 8 : 4),
  ifSet('hasNpcaBitmap', NPCA_DISABLED.field),
];

const window = (exponent: number) => `CW ${2 ** exponent - 1}`;

const pEdca = (isOld: boolean): Layout => [
  number('pEdcaEcwMin', 'P-EDCA ECWmin', isOld ? 4 : 3, window),
  number('pEdcaEcwMax', 'P-EDCA ECWmax', isOld ? 4 : 3, window),
  number('pEdcaAifsn', 'P-EDCA AIFSN', isOld ? 4 : 3),
  coded('pEdcaCwDs', 'CW DS', 2, ['No random slot', '1', '2']),
  { ...coded('pEdcaPsrcThreshold', 'PSRC Threshold', 3, [null, '1', '2', '3', '4']), fill: 1 },
  { ...coded('pEdcaQsrcThreshold', 'QSRC Threshold', 2, [null, '1', '2', '3']), fill: 2 },
  ...(isOld ? [reserved('pEdcaReserved', 5)] : []),
];

const layoutOf = (isOld: boolean): Layout => [
  ...SHARED,
  ...(isOld
    ? [...PRESENT, reserved('reserved', 4), ...mcsMap(NARROW_RANGES, 'basic', 'Basic ')]
    : [flag('elrRx', 'ELR Rx'), ...PRESENT, reserved('reserved', 3)]),
  ifSet(
    'hasDuo',
    {
      ...number('duoMaxStandaloneBsrp', 'Most Standalone DUO BSRPs', 5),
      source: later('D2.0').at('UHR Operation element'),
    },
    reserved('duoReserved', 3),
  ),
  ifSet('hasDps', ...DPS),
  ifSet('hasNpca', ...npca(isOld)),
  ifSet('hasPEdca', ...pEdca(isOld)),
  ifSet(
    'hasDbe',
    {
      ...coded('dbeOperatingBandwidth', 'DBE Operating Bandwidth', 3, [null, ...DBE_WIDTHS]),
      fill: (s) => s.dbeBandwidth || 1,
    },
    flag('hasDbeBitmap', 'DBE Disabled Subchannel Bitmap Present'),
    reserved('dbeReserved', 4),
    ifSet('hasDbeBitmap', DBE_DISABLED.field),
  ),
];

const LAYOUTS = DRAFTS.map((draft) => layoutOf(draft === 'D1.4'));

/** The cases of `draft`. */
const [OLD, NEW, BOTH, NEITHER] = [0, 1, 2, 3];

function fittingDraft({ spare, meetsReserved }: Trial): number {
  const [fitsOld, fitsNew] = LAYOUTS.map((layout) => spare(layout) === 0);
  if (!fitsOld || !fitsNew) return fitsOld ? OLD : fitsNew ? NEW : NEITHER;
  const [isOddOld, isOddNew] = LAYOUTS.map(meetsReserved);
  return isOddOld === isOddNew ? BOTH : isOddOld ? NEW : OLD;
}

const derive = (s: Scope) => ({
  ...(s.hasNpca && { npcaThresholdUs: npcaThresholdUs(s.npcaThreshold) }),
  ...(s.hasDbe && {
    dbeWidthMhz: DBE_WIDTHS_MHZ[s.dbeOperatingBandwidth] ?? null,
    dbePunctured: DBE_DISABLED.punctured(s),
  }),
});

const EXAMPLE = {
  npcaEnabled: 1,
  pEdcaEnabled: 1,
  hasNpca: 1,
  hasPEdca: 1,
  npcaThreshold: 2,
  npcaSwitchingDelay: 16,
  npcaSwitchBackDelay: 8,
  pEdcaEcwMin: 3,
  pEdcaEcwMax: 3,
  pEdcaAifsn: 2,
};

export const uhrOperation = memoize((chosen: Draft | 'auto') => {
  const forced = DRAFTS.findIndex((draft) => draft === chosen);
  const draft = inferred({
    name: 'draft',
    cases: forced < 0 ? [...DRAFTS, DRAFTS[NEW], null] : [chosen],
    read: (trial) => (forced < 0 ? fittingDraft(trial) : 0),
    fill: (given) => (forced >= 0 ? 0 : 'basicRxMcs7' in given || 'npcaPrimaryOffset' in given ? OLD : NEW),
  });
  const doubt = (message: string) =>
    warning('length', `${message} Choose the draft to read it by.`, ASSUMED.uhrOperation);
  const bodies = DRAFTS.map((name, n) => ({
    title: `UHR Operation, ${name}`,
    source: later(name).at('UHR Operation element'),
    layout: [draft, ...LAYOUTS[n]],
    derive,
    rules: (s: Scope) => [
      ...DBE_DISABLED.rules(s),
      ...(s.draft === BOTH
        ? [doubt('The layouts of D1.4 and D1.5 both have this length. It is read as D1.5.')]
        : []),
    ],
  }));
  const example = {
    ...EXAMPLE,
    ...(forced === OLD ? { npcaPrimaryOffset: 1 } : { npcaPrimaryChannel: 101 }),
  };
  if (forced >= 0) return element(CODE.uhrOperation, example, [bodies[forced]], chosen);
  return element(CODE.uhrOperation, example, [
    {
      ...bodies[NEW],
      when: (s) => s.draft === NEW || s.draft === BOTH,
      select: { draft: DRAFTS[NEW], unread: null },
    },
    { ...bodies[OLD], when: (s) => s.draft === OLD, select: { draft: DRAFTS[OLD], unread: null } },
    {
      title: 'UHR Operation, unknown draft',
      source: ASSUMED.uhrOperation,
      layout: [
        draft,
        ...SHARED,
        { ...number('otherControl', 'Rest Of Control', 9), role: 'opaque' },
        octetsLeft('unread', 'Not read'),
      ],
      when: (s) => s.draft !== OLD && s.draft !== NEW,
      rules: () => [
        doubt(
          'Neither the layout of D1.4 nor that of D1.5 has this length, so only B0 to B6 of its Control are read.',
        ),
      ],
    },
  ]);
});
