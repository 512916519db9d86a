import { getAt } from '../../engine/core/collections';
import { writeSetting } from '../../engine/core/config';
import { titleOf } from '../../engine/core/figures';
import type { Lab } from '../../engine/core/lab';
import { count } from '../../engine/core/words';
import { suggestedAxis } from '../../engine/sweep/first';
import { planOf, seedCountOf, splitVaried, type Plan } from '../../engine/sweep/plan';
import { RMS, withoutRms } from '../../engine/sweep/point';
import { labelOfValue, nameOfKey, variableKeys } from '../../engine/sweep/settings';
import { paramOf } from '../../engine/sweep/values';
import { useViewValue } from '../../state/selection';
import { setSweep, useSweep } from '../../state/setting-sweep';
import { configOf, fileOf, useStore } from '../../state/store';
import { TextInput } from '../controls/text-input';
import type { LabView } from '../labs/lab-view';
import { FigurePicker } from './figure-picker';
import { isIdleInEntry } from './idle';
import { SearchPicker } from './search-picker';

interface Props {
  lab: Lab;
  view: LabView;
  plan?: Plan;
}

function AxisFields({ lab, view, plan, name }: Props & { name: 'sweep' | 'sweep.by' }) {
  const isSecond = name === 'sweep.by';
  const [key, typed] = splitVaried(useViewValue(name) ?? '');
  const values =
    typed ??
    plan?.vary
      .find((axis) => axis.key === key)
      ?.values.map(writeSetting)
      .join() ??
    '';
  const [otherKey] = splitVaried(useViewValue(isSecond ? 'sweep' : 'sweep.by') ?? '');
  const [given, hasFile, ownLists] = [
    useStore(configOf),
    useStore(fileOf) !== undefined,
    useSweep((state) => state.ownLists),
  ];
  const config = { ...given, ...ownLists };
  const entries = () => [
    ...(isSecond && key ? [{ path: '', title: 'No second setting', note: '' }] : []),
    ...variableKeys(lab, config, hasFile)
      .filter((path) => path !== otherKey)
      .map((path) => ({
        path,
        title: titleOf(nameOfKey(lab, path)),
        help: paramOf(lab.config, path).help,
        note: isIdleInEntry(view, config, path)
          ? 'No effect now'
          : labelOfValue(lab, path, getAt(config, path)).slice(0, 24),
      })),
  ];
  const pick = (path: string) =>
    path !== key &&
    setSweep({
      [name]: path ? suggestedAxis(lab, config, path) : undefined,
      ...(isSecond && { 'sweep.as': undefined }),
      ...(path === 'seed' && { 'sweep.seeds': undefined }),
    });
  const setValues = (text: string) => {
    const others = plan?.vary.filter((axis) => axis.key === otherKey) ?? [];
    planOf(
      lab,
      given,
      {
        vary: [[key, text], ...others.map((axis): [string, unknown[]] => [axis.key, axis.values])],
        show: [''],
      },
      ownLists,
    );
    setSweep({ [name]: `${key}=${text.trim()}` });
  };
  const label = isSecond ? 'Second setting' : 'Setting';
  return (
    <div className="sweep-field">
      <span className="caption">{isSecond ? 'And' : 'Against'}</span>
      <SearchPicker
        {...{ entries }}
        label={`${label} to sweep`}
        path={key}
        title={key && titleOf(nameOfKey(lab, key))}
        placeholder={isSecond ? 'A second setting' : 'Find a setting'}
        onPick={pick}
      />
      {key && (
        <div className="sweep-values" title="from:to:step, or a,b,c">
          <TextInput
            label={`Values of the ${label.toLowerCase()}`}
            className="mono"
            placeholder="from:to:step, or a,b,c"
            value={values}
            onCommit={setValues}
          />
        </div>
      )}
    </div>
  );
}

/** What is shown against what. `seeds` is undefined where no seed bears on the result. */
export function SweepForm({ seeds, ...props }: Props & { seeds?: string }) {
  const { lab } = props;
  const result = useStore(({ whole }) => (whole?.lab === lab.id ? whole.outcome.result : undefined));
  const shown = useViewValue('sweep.show') ?? '';
  const ownRuns = useStore((state) => Number(configOf(state).seeds ?? 0));
  const isRms = shown.startsWith(RMS);
  const setSeeds = (text: string) => setSweep({ 'sweep.seeds': String(seedCountOf(text)) });
  return (
    <div className="sweep-form">
      <div className="sweep-field">
        <span className="caption">Show</span>
        <FigurePicker
          label="Figure to show"
          result={result}
          value={withoutRms(shown)}
          onChange={(path) => setSweep({ 'sweep.show': path })}
        />
        {(seeds !== undefined || isRms) && (
          <div className="row sweep-seeds">
            <select
              aria-label="Over the seeds"
              value={isRms ? RMS : ''}
              onChange={({ target }) => setSweep({ 'sweep.show': target.value + withoutRms(shown) })}
            >
              <option value="">Mean</option>
              <option value={RMS}>RMS</option>
            </select>
            of
            <TextInput label="Seeds for each point" value={seeds ?? '1'} onCommit={setSeeds} />
            {ownRuns ? `× ${count(ownRuns, 'run')}` : seeds === '1' ? 'seed' : 'seeds'}
          </div>
        )}
      </div>
      <AxisFields {...props} name="sweep" />
      <AxisFields {...props} name="sweep.by" />
    </div>
  );
}
