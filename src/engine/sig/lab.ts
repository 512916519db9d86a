import { MAX_INPUT_CHARACTERS } from '../bits/notation';
import { defineLab } from '../core/lab';
import { choice, text, type ConfigOf } from '../core/param';
import { count } from '../core/words';
import { FORMAT_NAMES } from '../format-names';
import { ASSUMED as ELEMENTS } from '../wifi/spec/elements/sources';
import { ASSUMED as SIG } from '../wifi/spec/sig/sources';
import { ASSUMED } from '../wifi/spec/sources';

const params = {
  format: choice({
    label: 'Format',
    help: 'The layout that the bits are read with. An ER U-SIG looks like any other, and a content channel does not say which PPDU it is of, so each is a format of its own.',
    options: FORMAT_NAMES.map(({ id, title }) => ({ value: id, label: title })),
    default: 'u-sig',
  }),
  input: text({
    label: 'Bits or hex',
    help: "Bits with B0 first, or hex octets in transmit order. Where both could fit, an unbroken run of 0s and 1s is bits. If empty, the format's example stands in.",
    maxLength: MAX_INPUT_CHARACTERS,
    allowed: `text of at most ${count(MAX_INPUT_CHARACTERS, 'character')}`,
    default: '',
  }),
};

export type SigConfig = ConfigOf<typeof params>;

const familyOf = (format: string) => format.replace(/-(er|d1\.\d)$/, '');

export const sigLab = defineLab(params, {
  id: 'sig',
  title: 'SIG workbench',
  standard: '802.11be',
  summary: 'Edit fields to get bits, paste bits to get fields, or click a bit to flip it.',
  sections: [{ title: 'Word', keys: ['format'] }],
  presets: [
    { title: 'UHR MU-MIMO, punctured', config: {} },
    { title: 'EHT SU, uplink', config: { input: '0x3f648d0 0x0090905' } },
    { title: 'EHT OFDMA', config: { input: '0000010100100100101011111100110111101101001110000000' } },
    { title: 'EHT trigger-based', config: { input: '0001001111010011110011111100101101111111111011000000' } },
    { title: 'UHR Co-BF', config: { input: '1000100110100111111000101101000000100001001100000000' } },
    { title: 'UHR ELR', config: { input: '1000001011110001100011111111101001100101111001000000' } },
    { title: 'ER preamble', config: { format: 'u-sig-er' } },
    {
      title: 'A later PHY version',
      config: { input: '1101010111000100010101101010100010101100100100000000' },
    },
    {
      title: 'One bit received wrong',
      config: { input: '0000101101010010011011111110100000100100001001000000' },
    },
  ],
  firstCurves: [['format', 'fields.length']],
  assumptions: [
    ASSUMED.reservedCodes,
    ASSUMED.ofdmaPatterns,
    ASSUMED.spatialReuse,
    SIG.muMimoUser,
    SIG.elrSigCrc,
    ELEMENTS.mcsMaps,
    ELEMENTS.ppeOrder,
    ELEMENTS.profileFields,
    ELEMENTS.inheritance,
    ELEMENTS.uhrOperation,
    ELEMENTS.uhrCapabilities,
    ELEMENTS.modeParameters,
  ],
  // The same bits can be read as either kind of U-SIG, or by either draft; any other format starts from its example.
  follow: (config, key, before) =>
    key === 'format' && familyOf(config.format) !== familyOf(before.format) ? { input: '' } : {},
  load: () => import('./run'),
});
