import { choice, integer, toggle } from '../../core/param';
import { ASSUMED, DRAFT } from '../sources';

const process = (what: string, value: boolean) =>
  toggle({
    label: `Report ${what}`,
    help: `Whether a processed report holds each target's ${what}.`,
    source: DRAFT.at('Table 4'),
    default: value,
  });

/** What a report of a profile holds: the window, or the targets that the receiver finds in it. */
export const resultParams = {
  resultFormat: choice({
    label: 'Result format',
    help: 'The taps of the window, or the targets that the receiver finds in them.',
    source: DRAFT.at('"Session setup"'),
    options: [
      { value: 'window', label: 'CIR window' },
      { value: 'processed', label: 'Targets' },
    ],
    mandatory: ['window'],
    default: 'window',
  }),
  processRange: process('range', true),
  processVelocity: process('velocity', false),
  processAoa: process('AoA', false),
  reportedTargets: integer({
    label: 'Most targets',
    help: 'A processed report holds no more than this many.',
    source: ASSUMED.targetReport,
    min: 1,
    max: 16,
    default: 4,
  }),
};

export const PROCESSED_KEYS = ['processRange', 'processVelocity', 'processAoa', 'reportedTargets'] as const;
