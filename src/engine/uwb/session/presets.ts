import type { Preset } from '../../core/lab';
import { responder, type Capabilities } from './capabilities';
import type { SessionConfig } from './lab';
import { update } from './updates';

const other = (changes: Partial<Capabilities>) => ({ ...responder.default, ...changes });
const later = [{ ...update.default, offset: 16 }];

export const PRESETS: Preset<SessionConfig>[] = [
  { title: 'Two responders report', config: {} },
  {
    title: 'Rejected, with a preference',
    config: { scenario: 'bi-tx', responders: [other({ longestBitmap: 32 })] },
  },
  { title: 'The initiator receives', config: { scenario: 'multi-rx', setupBand: 'out' } },
  { title: 'Basic proxy, aggregated', config: { scenario: 'proxy', aggregated: true, blocks: 1 } },
  { title: 'Through two relays', config: { scenario: 'relayed', relays: 2, wanted: 1, blocks: 1 } },
  {
    title: 'Too few responders',
    config: { scenario: 'proxy', wanted: 3, numberIsMandatory: true, blocks: 1 },
  },
  { title: 'The proxy expires', config: { scenario: 'proxy', wanted: 1, blocks: 1, endedBy: 'nobody' } },
  { title: 'A report that does not fit', config: { antennas: 4, rateMbps: 1.95 } },
  {
    title: 'One responder has only SENS0',
    config: { format: 1, segments: 2, blocks: 1, responders: [other({}), other({ optionalPackets: false })] },
  },
  { title: 'Both sides transmit', config: { scenario: 'bi-tx', bothRoles: 'all' } },
  {
    title: 'Stitched, a report for each carrier',
    config: { scenario: 'bi-tx', stitching: true, transmissions: 3, blocks: 1 },
  },
  {
    title: 'Stitched by the responders',
    config: { stitching: true, transmissions: 4, feedback: 2, slotsPerRound: 10, blocks: 1 },
  },
  {
    title: 'Targets instead of taps',
    config: {
      scenario: 'bi-tx',
      resultFormat: 'processed',
      processVelocity: true,
      processAoa: true,
      antennas: 2,
    },
  },
  { title: 'The window moves', config: { scenario: 'bi-tx', blocks: 3, updates: later } },
  {
    title: 'An update is lost',
    config: { scenario: 'bi-tx', blocks: 3, updates: later, dropped: ['control:I:R1:2'] },
  },
];
