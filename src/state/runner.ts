import { isInputError, messageOf } from '../engine/core/input-error';
import { labById } from './labs';
import * as host from '../workers/host';
import { movedTo } from './actions';
import { placeOf, requestOf, sameRequest, useStore, type Request } from './store';
import { followSweep, progressOf } from './sweeps';

const lastGood = new Map<string, Request>();
let asked: Request | undefined;

/** Goes back to the last config that ran. If that is this one, the file is at fault and is closed. */
function fallBack(request: Request, reason: string): void {
  const state = useStore.getState();
  const config = lastGood.get(request.lab)?.config ?? labById(request.lab).config.default;
  const repair =
    config === request.config ? { file: undefined } : movedTo(state, { ...placeOf(state), config });
  useStore.setState({
    ...repair,
    notice: { severity: 'error', text: `${reason} The last good state is kept.` },
  });
}

async function run(request: Request): Promise<void> {
  asked = request;
  try {
    const outcome = await host.run(
      labById(request.lab),
      request.config,
      request.file !== undefined,
      progressOf(request.lab),
    );
    if (!outcome) return;
    lastGood.set(request.lab, request);
    followSweep(request, outcome.sweep, () => run(requestOf(useStore.getState())));
    useStore.setState({ shown: { ...request, outcome }, failed: undefined });
  } catch (thrown) {
    if (request !== asked) return;
    if (isInputError(thrown)) fallBack(request, thrown.message);
    else useStore.setState({ failed: { ...request, reason: messageOf(thrown) } });
  }
}

export function runAgain(): void {
  useStore.setState({ failed: undefined });
  void run(requestOf(useStore.getState()));
}

/** Keeps the shown result in step with the config. */
export function startRunner(): void {
  runAgain();
  useStore.subscribe((state) => {
    if (!sameRequest(requestOf(state), asked)) void run(requestOf(state));
  });
}
