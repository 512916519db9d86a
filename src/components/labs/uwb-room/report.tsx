import { count } from '../../../engine/core/words';
import { ASSUMED } from '../../../engine/uwb/room/sources';
import type { Figure } from '../../views/panel';
import { fixed, signed } from '../../views/units';
import { WordPanel } from '../../views/word/word-panel';
import type { Props } from './view';

export function echoFigure({ result: { links } }: Props): Figure {
  const strongest = links[0]?.detections[0];
  return {
    label: 'Strongest echo',
    value: strongest ? `${fixed(strongest.rangeM, 2)} m` : 'None',
    note: strongest && `${signed(strongest.velocityMps, 2)} m/s on link 1`,
    source: ASSUMED.processing,
  };
}

export function reportsFigure({ result: { links }, plot }: Props): Figure {
  const octets = links.reduce((sum, link) => sum + link.reportOctets, 0);
  return {
    label: 'Reports',
    value: `${fixed((8 * octets) / plot.intervalS / 1000, octets / plot.intervalS < 1e4 ? 1 : 0)} kb/s`,
    note: `${count(octets, 'octet')} a frame`,
  };
}

export function NewestReport({ plot, link }: Props & { link: number }) {
  const { report } = plot.links[link];
  return (
    <WordPanel
      name="report"
      title="The newest report"
      word={report}
      fields={report.fields.filter(({ group }) => !group || group.endsWith('antenna 1'))}
    />
  );
}
