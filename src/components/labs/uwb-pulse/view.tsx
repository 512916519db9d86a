import { messageOf } from '../../../engine/core/input-error';
import { refuseIfTooLarge } from '../../../engine/files/limits';
import { readPulseSamples } from '../../../engine/files/pulse-samples';
import { textOf } from '../../../engine/files/text';
import type { run } from '../../../engine/uwb/pulse-shape/run';
import { ASSUMED } from '../../../engine/uwb/pulse-shape/sources';
import { change } from '../../../state/actions';
import { notify } from '../../../state/store';
import { useConfigValue } from '../../controls/control';
import { TextInput } from '../../controls/text-input';
import { chooseFile } from '../../shell/choose-file';
import { Icon } from '../../shell/icon';
import { LinePlot } from '../../views/line-plot';
import { Figures, Legend, Panel } from '../../views/panel';
import { fixed } from '../../views/units';
import type { LabView, ViewProps } from '../lab-view';

type Props = ViewProps<typeof run>;

const verdict = (passes: boolean) => ({
  value: passes ? 'Pass' : 'Fail',
  tone: passes ? ('good' as const) : ('error' as const),
});

function Main({ config, result, plot }: Props) {
  const { passes } = result;
  const sampling = { first: -plot.reachNs, step: (2 * plot.reachNs) / (plot.pulse.length - 1) };
  const reachNs = Math.min(
    plot.reachNs,
    Math.max(8, 5 * config.stretch, config.echo ? config.echoNs + 4 : 0),
  );
  const level = (value: number) => ({ curve: [value, value], dashed: true });
  return (
    <>
      <Figures
        figures={[
          {
            label: 'Main lobe',
            ...verdict(passes.mainLobe),
            note: `${fixed(result.mainLobeNs, 2)} ns at ${config.mainLobe}; needs ${config.widthNs} ns`,
            source: ASSUMED.limits,
          },
          {
            label: 'Sidelobes',
            ...verdict(passes.sidelobes),
            note: `Largest ${fixed(result.largestSidelobe, 3)}; at most ${config.sidelobe}`,
            source: ASSUMED.limits,
          },
          {
            label: 'Time mask',
            ...verdict(passes.mask),
            note: 'Recommended, not required',
            source: ASSUMED.mask,
          },
          {
            label: 'Peak correlation',
            value: fixed(result.peakCorrelation, 4),
            note: 'With the Kaiser reference',
          },
        ]}
      />
      <Panel title="Pulse and time mask" source={ASSUMED.mask}>
        <LinePlot
          label="The pulse, the reference and the mask"
          height={270}
          x={{ title: 'Time (ns)', range: [-reachNs, reachNs] }}
          y={{ title: 'Amplitude (of the peak)', range: [Math.min(-0.3, ...plot.pulse) - 0.05, 1.08] }}
          series={[
            ...[1, -1].map((side) => ({
              name: 'Mask',
              color: 'series-5' as const,
              curve: plot.mask.map((limit) => side * limit),
              dashed: true,
              ...sampling,
            })),
            { name: 'Reference', color: 'faint', curve: plot.reference, ...sampling },
            { name: 'Pulse', color: 'preamble', curve: plot.pulse, ...sampling },
          ]}
        />
        <Legend
          entries={[
            ['Pulse under test', 'preamble', 'line'],
            ['Kaiser reference', 'faint', 'line'],
            ['Mask', 'series-5', 'dashed'],
          ]}
        />
      </Panel>
      <Panel title="Cross-correlation with the reference" source={ASSUMED.limits}>
        <LinePlot
          label="The magnitude of the cross-correlation, against its limits"
          height={270}
          x={{ title: 'Lag (ns)', range: [-reachNs, reachNs] }}
          y={{ title: 'Magnitude', range: [0, 1.05] }}
          series={[
            { name: 'Main lobe limit', color: 'sensing', ...level(config.mainLobe) },
            { name: 'Sidelobe limit', color: 'series-5', ...level(config.sidelobe) },
            { name: 'Correlation', color: 'preamble', curve: plot.correlation, ...sampling },
            {
              name: 'Largest sidelobe',
              color: 'series-5',
              dots: result.largestSidelobe > 0.001 ? [[plot.sidelobeNs, result.largestSidelobe]] : [],
              radius: 4,
            },
          ]}
          decorate={({ pen, x, box }) =>
            plot.lobeNs &&
            pen.fill({ ...box, left: x(plot.lobeNs[0]), right: x(plot.lobeNs[1]) }, 'sensing', 0.16)
          }
        />
        <Legend
          entries={[
            ['Correlation', 'preamble', 'line'],
            ['Main lobe level', 'sensing', 'dashed'],
            ['Where it is held', 'sensing', 'tint'],
            ['Sidelobe limit', 'series-5', 'dashed'],
            ['Largest sidelobe', 'series-5', 'dot'],
          ]}
        />
      </Panel>
    </>
  );
}

/** Samples are checked before they reach the config, so that a mistake stays where it can be mended. */
function takeSamples(samples: string): void {
  readPulseSamples(samples, 1);
  change({ shape: 'imported', samples });
}

async function importFile(file: File): Promise<void> {
  try {
    refuseIfTooLarge(file.name, file.size, 'text');
    takeSamples(textOf(new Uint8Array(await file.arrayBuffer())));
  } catch (thrown) {
    notify('error', `${file.name} cannot be imported. ${messageOf(thrown)}`);
  }
}

const SamplesBox = () => (
  <TextInput
    multiline
    label="Samples"
    className="mono"
    value={useConfigValue('samples')}
    onCommit={takeSamples}
  />
);

const Import = () => (
  <div>
    <button
      className="button"
      onClick={() => chooseFile(importFile)}
      title="A text or CSV file of amplitudes, or of times in ns and amplitudes"
    >
      <Icon name="open" /> Import a pulse
    </button>
  </div>
);

export const view: LabView<Props> = { Main, Extra: Import, controls: { samples: SamplesBox } };
