import { record, toggle } from '../../core/param';
import type { Source } from '../../core/source';
import { windowParams } from '../profile/window';
import { DRAFT } from '../sources';
import { SETUP } from './sources';

export const yesNo = (label: string, help: string, source: Source, value: boolean) =>
  toggle({ label, help, source, default: value }, 'no/yes');

const can = (label: string, help: string) => yesNo(label, help, SETUP, true);

export const responder = record({
  label: 'Responder',
  help: 'A device in reach of the initiator.',
  params: {
    longestBitmap: {
      ...windowParams.bitmapLength,
      label: 'Longest bitmap',
      help: 'It rejects a longer one, and says that it prefers this.',
      source: SETUP,
    },
    listening: can('Listening', 'A responder that is switched off answers nothing.'),
    preferred: yesNo(
      'Preferred',
      "In a proxy scenario: whether it is on the requesting device's list.",
      DRAFT.at('Table 9'),
      false,
    ),
    optionalPackets: can(
      'Optional packets',
      'Otherwise it takes only SENS0, with a mandatory code, PSR, SFD and SSR and one segment.',
    ),
    optionalWindows: can(
      'Optional windows',
      'Otherwise it takes only a predefined bitmap after the earliest tap.',
    ),
    processes: can('Finds targets', 'Otherwise it prefers to report the window.'),
    stitches: can('Stitches', 'Otherwise it prefers one carrier.'),
    outOfBand: can('Has another radio', 'Otherwise it prefers to report in band.'),
    bothRoles: can('Takes both roles', 'Otherwise it prefers only to transmit, or only to receive.'),
  },
});

export type Capabilities = typeof responder.default;
