import { parseConfig } from '../engine/core/config';
import { messageOf } from '../engine/core/input-error';
import { nameOfLab } from '../engine/lab-names';
import { call } from '../workers/host';
import { commit, lasting, modeOf, patched, withLab } from './actions';
import { useCarried } from './carried';
import { labById } from './labs';
import { fileOf, notify, useStore, whileBusy } from './store';

/** What the current lab shows, and what each other lab would make of it. */
export function subjects() {
  const state = useStore.getState();
  const source = { lab: state.lab, configs: state.configs, frame: useCarried.getState().frame };
  return whileBusy(call((api) => api.subjectsOf(source, fileOf(state)?.kind)));
}

async function arrive(lab: string, position: number): Promise<void> {
  const { step } = useStore.getState();
  // It is asked again, since the lab's own settings are known only once it is loaded.
  const subject = (await subjects()).at(position);
  const state = useStore.getState();
  if (state.step !== step) return;
  const offer = subject?.offers.find((one) => one.lab === lab);
  if (!subject || !offer || 'refusal' in offer) {
    const reason = offer && 'refusal' in offer ? offer.refusal : (subject?.cautions[0] ?? '');
    return notify('error', `${nameOfLab(lab).title} cannot take it. ${reason}`);
  }
  commit({
    lab,
    config: parseConfig(labById(lab).config, offer.config),
    view: patched(lasting(state.views[lab]), { file: undefined, panel: undefined, mode: modeOf(state) }),
  });
  const { past } = useStore.getState();
  const undoneTo = past === state.past ? undefined : past.at(-1);
  const { title, cautions } = subject;
  useCarried.setState({ arrival: { lab, title, cautions, report: offer.report, undoneTo } });
}

/** Opens one of the subjects in a lab, as one step for Back and for Undo. */
export const carryTo = (lab: string, position = 0) =>
  withLab(lab, () => {
    whileBusy(arrive(lab, position)).catch((thrown) =>
      notify('error', `It cannot be opened in ${nameOfLab(lab).title}: ${messageOf(thrown)}`),
    );
  });
