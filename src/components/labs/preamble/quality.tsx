import type { ReactNode } from 'react';
import { listed } from '../../../engine/core/words';
import type { Picture } from '../../../engine/wifi/labs/picture';
import { ASSUMED } from '../../../engine/wifi/rx/sources';
import type { UserSummary } from '../../../engine/wifi/rx/summary';
import { HOLE } from '../../../engine/wifi/spec/masks';
import type { ColorName } from '../../views/canvas/palette';
import type { Point } from '../../views/canvas/pen';
import type { Range } from '../../views/canvas/zoom';
import { Constellations } from '../../views/constellations';
import { LinePlot, type Series } from '../../views/line-plot';
import { Legend, Panel, type LegendEntry } from '../../views/panel';
import { AssumedTag } from '../../views/source';
import { fixed, signed } from '../../views/units';

const HEIGHT = 168;
const MODULATIONS: Record<number, string> = { 1: 'BPSK', 2: 'QPSK' };

/** Without `user` and `picture` the panels are empty, and keep their place. */
export interface QualityProps {
  user?: UserSummary;
  picture?: Picture['users'][number];
  color: ColorName;
}

/** In steps of 10 dB, so that the axis stands still while the values move a little. */
function rangeAround(...lists: ArrayLike<number>[]): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists)
    for (let n = 0; n < list.length; n++) {
      if (list[n] < low) low = list[n];
      if (list[n] > high) high = list[n];
    }
  return low > high ? [-50, 0] : [10 * Math.floor(low / 10 - 0.1), 10 * Math.ceil(high / 10 + 0.1)];
}

function toneAxis(picture: QualityProps['picture']) {
  const tones = picture?.dataTones ?? [-28, 28];
  const [low, high] = [Math.min(...tones), Math.max(...tones)];
  const margin = 0.02 * (high - low);
  return { title: 'Subcarrier index', range: [low - margin, high + margin] as Range, integers: true };
}

const byTone = (tones: number[], values: ArrayLike<number>) =>
  tones.flatMap((tone, k): Point[] => (Number.isFinite(values[k]) ? [[tone, values[k]]] : []));

const radiusFor = ({ length }: unknown[]) => (length > 500 ? 0.9 : length > 100 ? 1.3 : 2);

const limitLine = ([from, to]: Range, db: number, name = 'Limit'): Series => ({
  name,
  color: 'error',
  dashed: true,
  line: [
    [from, db],
    [to, db],
  ],
});

const LIMIT = <Legend entries={[['Limit', 'error', 'dashed']]} />;

export function DataConstellation({ picture, color, picker }: QualityProps & { picker: ReactNode }) {
  const clouds = (picture?.points ?? []).map((points, stream, { length }) => {
    const bits = picture?.bitsPerTone[stream] ?? 1;
    const modulation = MODULATIONS[bits] ?? `${2 ** bits}-QAM`;
    return { name: length > 1 ? `${stream + 1}: ${modulation}` : modulation, points, color };
  });
  return (
    <Panel title="Data constellation" tools={picker} half>
      <Constellations clouds={clouds} height={HEIGHT} reach={1.45} />
    </Panel>
  );
}

export function EvmPanels({ user, picture, color }: QualityProps) {
  const tones = toneAxis(picture);
  const [perTone, perSymbol] = [picture?.evmByToneDb ?? [], picture?.evmBySymbolDb ?? []];
  const symbols = {
    title: 'Data symbol',
    range: [0.5, (perSymbol.length || 4) + 0.5] as Range,
    integers: true,
  };
  const y = { title: 'EVM (dB)', range: rangeAround(perTone, perSymbol, user ? [user.evmLimitDb] : []) };
  const seriesOf = (dots: Point[], range: Range): Series[] =>
    user && picture
      ? [{ name: 'EVM', color, dots, radius: radiusFor(dots) }, limitLine(range, user.evmLimitDb)]
      : [];
  const tools = (
    <>
      <span
        title={
          user?.untested.length
            ? `Motion #314: transmitters are tested without ${listed(user.untested, 'and')}, so this limit is only a guide.`
            : undefined
        }
      >
        <Legend entries={[[user?.untested.length ? 'Rough limit' : 'Limit', 'error', 'dashed']]} />
      </span>
      {picture && <AssumedTag citation={picture.evmLimit} />}
    </>
  );
  return (
    <>
      <Panel title="EVM over subcarriers" tools={tools} half>
        <LinePlot
          label="The EVM of each data subcarrier, against the limit of the MCS"
          {...{ height: HEIGHT, x: tones, y }}
          series={seriesOf(byTone(picture?.dataTones ?? [], perTone), tones.range)}
        />
      </Panel>
      <Panel title="EVM over symbols" tools={tools} half>
        <LinePlot
          label="The EVM of each data symbol, against the limit of the MCS"
          {...{ height: HEIGHT, x: symbols, y }}
          series={seriesOf(
            Array.from(perSymbol, (db, n) => [n + 1, db]),
            symbols.range,
          )}
        />
      </Panel>
    </>
  );
}

export function Flatness({ picture, color }: QualityProps) {
  const x = toneAxis(picture);
  const series: Series[] = [];
  if (picture) {
    const { levelsDb, lowerDb, upperDb } = picture.flatness;
    const dots = byTone(picture.dataTones, levelsDb);
    const lower = byTone(picture.dataTones, lowerDb).sort(([a], [b]) => a - b);
    const corners = lower.filter(([, db], k) => db !== lower[k - 1]?.[1] || db !== lower[k + 1]?.[1]);
    series.push(
      { name: 'Level', color, dots, radius: radiusFor(dots) },
      limitLine(x.range, upperDb, 'Upper limit'),
      {
        name: 'Lower limit',
        color: 'error',
        dashed: true,
        line: corners,
      },
    );
  }
  const range = rangeAround([-8, 8], picture?.flatness.levelsDb ?? []);
  return (
    <Panel title="Flatness" source={ASSUMED.limits} tools={LIMIT} half>
      <LinePlot
        label="The power of each data subcarrier, with the channel, against the limits of a transmitter"
        {...{ height: HEIGHT, x, series }}
        y={{ title: 'Against the mean (dB)', range: [Math.max(-40, range[0]), range[1]] }}
      />
    </Panel>
  );
}

type Mask = NonNullable<Picture['mask']>;

function maskHint({ marginDb, atMhz }: Mask['verdict'], whose: string): string {
  if (marginDb === null) return 'Too narrow or noisy to judge.';
  return `${whose} ${fixed(Math.abs(marginDb), 1)} dB ${marginDb < 0 ? 'over' : 'under'} it at ${signed(Number(atMhz), 1)} MHz.`;
}

/** A simulation is judged by what was sent, since noise hides the rest. */
export function MaskPanel({ received, sent }: { received?: Mask | null; sent?: Mask }) {
  const judged = sent ?? received;
  const reachMhz = judged ? Math.min(Math.abs(judged.firstMhz), 1.8 * 2 * judged.corners[0][0]) : 20;
  const curveOf = (name: string, color: ColorName, mask?: Mask | null): Series[] =>
    mask ? [{ name, color, curve: mask.levelsDb, first: mask.firstMhz, step: mask.stepMhz }] : [];
  const upper: Point[] = judged
    ? [...judged.corners, [4 * judged.corners[0][0], judged.corners.at(-1)?.[1] ?? 0]]
    : [];
  const line = [...upper.map(([mhz, dbr]): Point => [-mhz, dbr]).reverse(), ...upper];
  return (
    <Panel
      title="Spectral mask"
      source={ASSUMED.limits}
      hint={judged ? maskHint(judged.verdict, sent ? 'As sent,' : 'At worst') : undefined}
      half
    >
      <LinePlot
        label="The spectrum of the PPDU against its mask"
        height={206}
        x={{ title: 'From the centre (MHz)', range: [-reachMhz, reachMhz] }}
        y={{ title: 'Level (dBr)', range: [-70, 6] }}
        series={[
          ...curveOf('Received', sent ? 'faint' : 'preamble', received),
          ...curveOf('Sent', 'preamble', sent),
          { name: 'Mask', color: 'error', dashed: true, line },
          ...(judged?.holes ?? []).map((hole) => limitLine(hole, HOLE.limitDbr, 'Mask of a hole')),
        ]}
      />
      <Legend
        entries={[
          ...(sent ? [['Sent', 'preamble', 'line'] satisfies LegendEntry] : []),
          ['Received', sent ? 'faint' : 'preamble', 'line'],
          ['Mask, in dBr', 'error', 'dashed'],
        ]}
      />
    </Panel>
  );
}
