import { defineLab } from '../../core/lab';
import { ASSUMED } from '../sources';
import { params } from './params';

export const edmgLab = defineLab(params, {
  id: 'edmg',
  title: 'EDMG PPDU',
  standard: '802.11bf',
  summary: 'One 60 GHz PPDU that up to eight stations sense with, down to its Golay chips.',
  sections: [
    { title: 'PPDU', keys: ['stations', 'bonding'] },
    { title: 'TRN field', keys: ['trnUnits', 'trnP', 'trnM', 'trnN', 'sequenceLength'] },
    { title: 'Beams, channel and seed', keys: ['unitsPerBeam', 'channel', 'scramblerSeed'], folded: true },
    { title: 'Readings of the draft', keys: ['layout', 'dataBlocks', 'matrix', 'nistCompatible'] },
  ],
  presets: [
    { title: 'Three stations', config: {} },
    {
      title: 'Two stations, two channels',
      config: { stations: 2, bonding: 2, trnP: 2, trnM: 8, trnN: 2, trnUnits: 2 },
    },
    { title: 'Eight stations', config: { stations: 8 } },
    { title: 'Receivers sweep too', config: { stations: 2, trnM: 5, trnUnits: 4, unitsPerBeam: 2 } },
    {
      title: 'Longest PPDU',
      config: { stations: 8, bonding: 4, trnP: 2, trnUnits: 255, sequenceLength: 256 },
    },
    { title: 'With EDMG-CEF and data', config: { layout: 'adopted', bonding: 2 } },
    { title: 'Too many stations for M', config: { stations: 6, trnP: 4, trnM: 12 } },
  ],
  firstCurves: [['stations', 'txTimeNs']],
  assumptions: Object.values(ASSUMED),
  unused: ({ layout }) => (layout === 'rev6' ? ['dataBlocks'] : []),
  load: () => import('./run'),
});
