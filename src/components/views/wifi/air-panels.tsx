import type { Picture } from '../../../engine/wifi/labs/picture';
import type { spectrumOf } from '../../../engine/wifi/labs/waveform';
import { Constellations, type Cloud } from '../constellations';
import { LinePlot } from '../line-plot';
import { Legend, Panel } from '../panel';

const HEIGHT = 128;

/** The last is what was received; one before it is what was sent. */
export function Spectrum({ spectra }: { spectra: ReturnType<typeof spectrumOf>[] }) {
  const rateMhz = spectra.at(0)?.rateMhz ?? 20;
  const colorOf = (n: number) => (n === spectra.length - 1 ? 'preamble' : 'faint');
  return (
    <Panel
      title="Spectrum"
      half
      tools={
        spectra.length > 1 && (
          <Legend
            entries={[
              ['Sent', 'faint', 'line'],
              ['Received', 'preamble', 'line'],
            ]}
          />
        )
      }
    >
      <LinePlot
        label="The power spectrum of the PPDU"
        height={HEIGHT}
        x={{ title: 'Frequency (MHz)', range: [-rateMhz / 2, rateMhz / 2] }}
        y={{ title: 'Level (dBr)', range: [-50, 3] }}
        series={spectra.map((one, n) => ({
          name: n === spectra.length - 1 ? 'Received' : 'Sent',
          color: colorOf(n),
          curve: one.levelsDb,
          step: rateMhz / one.levelsDb.length,
        }))}
      />
    </Panel>
  );
}

export function SigConstellations({ picture }: { picture: Picture | null }) {
  const clouds = (picture?.constellations ?? []).map((cloud): Cloud => ({
    ...cloud,
    color: cloud.name === 'ELR-Mark' ? 'delimiter' : 'header',
  }));
  return (
    <Panel title="Received constellations" hint={clouds.length ? undefined : 'No symbol was read'} half>
      <Constellations clouds={clouds} height={HEIGHT} />
    </Panel>
  );
}
