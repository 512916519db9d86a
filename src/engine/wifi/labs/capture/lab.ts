import { defineLab } from '../../../core/lab';
import { choice, integer, text, type ConfigOf } from '../../../core/param';
import { MAX_CAPTURE_FRAMES } from '../../../files/limits';
import { ASSUMED as FILES } from '../../../files/sources';
import { ASSUMED as ELEMENTS } from '../../spec/elements/sources';
import { ASSUMED as TRIGGER } from '../../spec/trigger/sources';
import { ASSUMED } from '../../spec/radiotap/sources';
import { ASSUMED as AIRTIME } from './airtime/sources';

const params = {
  filter: text({
    label: 'Filter',
    help: 'A frame must pass every term. A term is a type or a PHY (trigger, qos-data, eht), an address (alone, or after ra= or ta=), fcs=bad, or a comparison of number, length, bw, mcs or color (mcs>=7). A comma means or, and ! means not.',
    maxLength: 200,
    allowed: 'text of at most 200 characters',
    default: '',
  }),
  frame: integer({
    label: 'Frame',
    help: 'The frame to decode, by its number in Wireshark. If the filter hides it, the next that passes is shown.',
    min: 1,
    max: MAX_CAPTURE_FRAMES,
    default: 1,
  }),
  primary80: choice({
    label: 'Primary 80 MHz',
    help: 'Where it lies in the band, from the lowest. A Trigger for 160 or 320 MHz counts its RUs from there, but does not say where it is.',
    options: [0, 1, 2, 3],
    default: 0,
    source: TRIGGER.primary,
  }),
  uhrDraft: choice({
    label: 'Draft of UHR elements',
    help: 'UHR Operation and UHR Capabilities have two layouts and no version field. Detect takes the one that fits the length of the UHR Operation element.',
    options: [
      { value: 'auto', label: 'Detect' },
      { value: 'D1.4', label: 'D1.4' },
      { value: 'D1.5', label: 'D1.5' },
    ],
    default: 'auto',
    source: ELEMENTS.uhrOperation,
  }),
};

export type CaptureConfig = ConfigOf<typeof params>;

export const captureLab = defineLab(params, {
  id: 'capture',
  title: 'Wi-Fi capture',
  standard: '802.11be',
  summary:
    'Open a pcap or pcapng file to read its radiotap U-SIG, EHT and UHR fields, Triggers, Multi-STA BlockAcks, NDPAs, and the Wi-Fi 7 and 8 elements of its devices. Until then it shows frames that were built here.',
  sections: [{ title: 'Frames', keys: ['filter', 'frame', 'primary80', 'uhrDraft'] }],
  presets: [
    { title: 'From the first frame', config: {} },
    { title: 'Triggers and BlockAcks', config: { filter: 'trigger,multi-sta' } },
    { title: 'EHT PPDUs', config: { filter: 'eht' } },
    { title: 'UHR PPDUs', config: { filter: 'uhr' } },
    { title: 'Sounding', config: { filter: 'ndpa' } },
    { title: 'Wi-Fi 7 and 8 elements', config: { filter: 'management' } },
  ],
  firstCurves: [['frame=1:17:1', 'frame.length']],
  assumptions: [
    ...Object.values(ASSUMED),
    ...Object.values(ELEMENTS),
    ...Object.values(AIRTIME),
    TRIGGER.primary,
    FILES.damage,
  ],
  opens: 'capture',
  load: () => import('./run'),
});
