import { sourcesIn } from '../../../core/source';
import { AX } from '../sources';

/** The fields as radiotap.org defines them. */
export const RADIOTAP = sourcesIn('802.11 radiotap', 'base standard');

export { FCS_FIELD } from '../frames/fcs';

export const ASSUMED = {
  uhrTlvs: RADIOTAP.assumed(
    'UHR and UHR-ELR',
    'The UHR TLVs',
    'Types 37 and 38 have the layouts that were proposed for radiotap in June 2026, which Linux uses.',
  ),
  uSigLayout: RADIOTAP.assumed(
    'U-SIG',
    'A U-SIG that is partly known',
    'Where the bits that pick the layout are unknown, it is the one whose fields the known bits fill most nearly.',
  ),
  writers: RADIOTAP.assumed(
    'writers',
    'What writers do',
    'Values are shown as the bytes have them. Where a writer is known to mean something else, a note says so. An FCS of zeros was not computed, and without radiotap flags a frame has an FCS only if it fits.',
  ),
  drivers: RADIOTAP.assumed(
    'drivers',
    'What Linux drivers write',
    "A U-SIG without a PSDU whose CRC is 1 and whose tail is unknown has Intel's flag for a good CRC there. A flag for a bad CRC or a failed Validate bit counts for nothing where the bits, or a right FCS after them, show otherwise. A TB PPDU with a GI of 0.8 µs has the Trigger's code for its GI.",
  ),
  otherHeaders: RADIOTAP.assumed(
    'other headers',
    'PPI, Prism and AVS headers',
    'A channel number is of the 2.4 or the 5 GHz band. A power is in dBm only if it is negative. A frequency from 57 GHz up means DMG, under any header.',
  ),
  heTones: AX.assumed(
    'Table 27-9',
    'HE tones from 80 MHz up',
    'In the inner 40 MHz of each 80 MHz, the RUs lie 5 tones further out than those of EHT and their pilots 6. The 26-tone RU at the centre has ±(4..16).',
  ),
};
