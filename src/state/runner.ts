import { sameJson } from '../engine/core/collections';
import type { Finding } from '../engine/core/finding';
import { isInputError, messageOf } from '../engine/core/input-error';
import { isOutline, type Outcome } from '../engine/core/lab';
import * as host from '../workers/host';
import { movedTo } from './actions';
import { labById } from './labs';
import { mendLink } from './links';
import {
  hasDrawn,
  isWorking,
  untilDrawn,
  placeOf,
  requestOf,
  sameRequest,
  useStore,
  type Request,
} from './store';
import { followSweep, progressOf } from './sweeps';

/** So that the bar is on the screen by 300 ms. */
const BAR_AFTER_MS = 250;

const lastGood = new Map<string, Request>();
let asked: Request | undefined;

/** Goes back to the last config that ran. If that is this one, the file is at fault and is closed. */
function fallBack(request: Request, reason: string): void {
  const state = useStore.getState();
  const config = lastGood.get(request.lab)?.config ?? labById(request.lab).config.default;
  const repair =
    config === request.config
      ? { files: { ...state.files, ...(request.file && { [request.file.kind]: undefined }) } }
      : movedTo(state, { ...placeOf(state), config });
  useStore.setState({
    ...repair,
    notice: { severity: 'error', text: `${reason} The last good state is kept.` },
  });
}

/** Requests are counted, since the whole outcome of one may come after the outline of the next. */
const turns = { asked: 0, shown: 0, whole: 0 };

/** What the last whole outcome found beyond its outline. */
let late: { request: Request; findings: Finding[] } | undefined;

/** An outline keeps those for a moment, or they would come and go under a slider that is dragged. */
const withLateFindings = ({ lab, file }: Request, outline: Outcome): Outcome =>
  late?.request.lab === lab && late.request.file === file
    ? { ...outline, findings: [...outline.findings, ...late.findings.filter(isNotIn(outline))] }
    : outline;

const isNotIn =
  ({ findings }: Outcome) =>
  (one: Finding) =>
    !findings.some(({ message }) => message === one.message);

function show(turn: number, request: Request, outcome: Outcome): void {
  // Every control looks at the findings, so equal ones stay the same list.
  const last = useStore.getState().shown?.outcome.findings;
  const findings = last && sameJson(last, outcome.findings) ? last : outcome.findings;
  const result = { ...request, outcome: { ...outcome, findings } };
  const isWhole = !isOutline(outcome);
  turns.shown = Math.max(turns.shown, turn);
  if (isWhole) turns.whole = turn;
  useStore.setState({
    ...(turn === turns.shown && { shown: result }),
    ...(isWhole && { whole: result }),
    ...(isWhole && turn === turns.asked && { work: undefined }),
    failed: undefined,
  });
}

async function run(request: Request): Promise<void> {
  asked = request;
  const turn = ++turns.asked;
  if (useStore.getState().work) useStore.setState({ work: undefined });
  let outline: Outcome | undefined;
  function onShare(share?: number): void {
    const state = useStore.getState();
    if (turn !== turns.asked || !isWorking(state)) return;
    if (outline && !state.work) show(turn, request, outline);
    useStore.setState({ work: { share: share ?? state.work?.share, isCancelled: false } });
  }
  // Before that, the time goes to the download.
  const isDrawn = hasDrawn(useStore.getState(), request.lab);
  if (isDrawn) setTimeout(onShare, BAR_AFTER_MS);
  try {
    const outcome = await host.run(
      labById(request.lab),
      request.config,
      request.file !== undefined,
      progressOf(request.lab),
      {
        onOutline: (first) => show(turn, request, withLateFindings(request, (outline = first))),
        onShare,
        untilDrawn: isDrawn ? undefined : () => untilDrawn(request.lab),
      },
    );
    if (!outcome || turn < turns.whole) return;
    late = outline && { request, findings: outcome.findings.filter(isNotIn(outline)) };
    lastGood.set(request.lab, request);
    followSweep(request, outcome.sweep, () => run(requestOf(useStore.getState())));
    show(turn, request, outcome);
  } catch (thrown) {
    if (request !== asked) return;
    if (isInputError(thrown)) mendLink(request, thrown.message, () => fallBack(request, thrown.message));
    else useStore.setState({ failed: { ...request, reason: messageOf(thrown) }, work: undefined });
  }
}

/** The outline stays, and `runAgain` goes on. */
export function cancelWork(): void {
  host.cancelWork();
  useStore.setState(({ work }) => ({ work: work && { ...work, isCancelled: true } }));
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
