import type { Source } from '../../engine/core/source';
import type { published } from '../../engine/radar/truth';
import { DataTable } from '../views/data-table';
import { Panel } from '../views/panel';
import { fixed, orDash } from '../views/units';

const HEADS = ['Found by', 'x (m)', 'y (m)', '95% ellipse (cm)', 'Speed (m/s)', 'Breaths (/min)', 'Links'];

/** What the tracker makes of all links. */
export function People({ positions, source }: { positions: ReturnType<typeof published>[]; source: Source }) {
  if (!positions.length) return null;
  const rows = positions.map(({ from, x, y, ellipse, velocityMps, breathingPerMin, links }) => [
    from === 'motion' ? 'Motion' : 'Breathing',
    fixed(x, 2),
    fixed(y, 2),
    `±${fixed(100 * ellipse.majorM, 1)} × ±${fixed(100 * ellipse.minorM, 1)}`,
    fixed(Math.hypot(velocityMps.x, velocityMps.y), 2),
    orDash(breathingPerMin, (perMin) => fixed(perMin, 1)),
    links,
  ]);
  return (
    <Panel title="People located" source={source} hint="Each echo counts for one person at most.">
      <DataTable label="People located" heads={HEADS} rows={rows} />
    </Panel>
  );
}
