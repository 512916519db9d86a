import { integer } from '../../core/param';
import { ASSUMED, DRAFT } from '../sources';

/** The time that a profile's packets and reports are given. */
export const slotParams = {
  slotRstu: integer({
    label: 'Slot',
    help: '1200 RSTU are 1 ms.',
    unit: 'RSTU',
    source: DRAFT.at('"Sensing block and round structure"'),
    min: 300,
    max: 4800,
    step: 300,
    default: 1200,
  }),
  reportSlots: integer({
    label: 'Slots a report',
    help: 'For each report in band.',
    source: ASSUMED.reportFrames,
    min: 1,
    max: 32,
    default: 1,
  }),
};
