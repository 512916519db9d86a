import type { Picture } from '../../../engine/wifi/labs/picture';
import type { PpduSummary } from '../../../engine/wifi/rx/summary';
import { ASSUMED } from '../../../engine/wifi/spec/elr/sources';
import type { Point } from '../canvas/pen';
import { Constellations } from '../constellations';
import { LinePlot } from '../line-plot';
import { Panel } from '../panel';
import { fixed } from '../units';

const HEIGHT = 170;
const MAX_CHARACTERS = 400;

/** The mark against every BSS color, the data before and after combining, and the payload. */
export function ElrPanels({ elr, picture }: { elr: PpduSummary['elr']; picture: Picture | null }) {
  const stems = (picture?.markCorrelations ?? []).map((value, color): Point => [color, value]);
  const clouds = (picture?.dataConstellations ?? []).map((cloud, n) => ({
    ...cloud,
    name: `${cloud.name}: ${fixed((n ? elr?.combinedSnrDb : elr?.copySnrsDb?.[0]) ?? 0, 1)} dB`,
    color: 'payload' as const,
  }));
  return (
    <>
      <Panel
        title="ELR-Mark"
        hint={stems.length ? 'Against the row of each BSS color' : 'No mark was found'}
        source={ASSUMED.mark}
        half
      >
        <LinePlot
          label="The correlation of the mark with the row of each BSS color"
          height={HEIGHT}
          x={{ title: 'BSS color', range: [-1, 64], integers: true }}
          y={{ title: 'Correlation', range: [-0.35, 1.05] }}
          series={[
            {
              name: 'Other colors',
              color: 'faint',
              stems: stems.filter(([color]) => color !== elr?.bssColor),
            },
            { name: 'Found', color: 'delimiter', stems: stems.filter(([color]) => color === elr?.bssColor) },
          ]}
        />
      </Panel>
      <Panel
        title="Combining the copies"
        hint={clouds.length ? 'Data tones and their SNR' : 'No data was read'}
        half
      >
        <Constellations clouds={clouds} height={HEIGHT} reach={3} />
      </Panel>
      {typeof elr?.payloadText === 'string' && (
        <p className="bar payload-line">
          <b>Decoded payload</b>
          <span className="mono">
            {elr.payloadText.slice(0, MAX_CHARACTERS)}
            {elr.payloadText.length > MAX_CHARACTERS && '…'}
          </span>
        </p>
      )}
    </>
  );
}
