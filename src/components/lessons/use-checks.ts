import { useEffect } from 'react';
import { create } from 'zustand';
import { messageOf } from '../../engine/core/input-error';
import type { Ran } from '../../engine/lessons/judge';
import { changedConfig, LESSON_LIMITS, type Step } from '../../engine/lessons/lesson';
import { warningsOf } from '../../engine/lessons/warnings';
import { runsOf } from '../../state/lessons';
import { useStore, whileBusy } from '../../state/store';
import { useRecording } from './commands';

export interface Check {
  /** Of the step's config and of its changed one, once they are there. */
  runs?: Ran[];
  isRunning?: boolean;
  warnings: string[];
}

/** The runs, or why there are none. They outlast the recorder, which a trial of the lesson closes. */
const useRuns = create<Partial<Record<string, Ran[] | string>>>(() => ({}));
const asked = new Set<string>();

const hasTask = ({ prediction, goal }: Step) => Boolean(prediction ?? goal);

function checkOf(step: Step, ran?: Ran[] | string): Check {
  const { file } = step.view;
  const warnings = [
    ...(step.text.trim() ? [] : ['It has no text yet.']),
    ...(file === undefined ? [] : [`It needs the file ${file}, which a lesson cannot carry. Send that too.`]),
  ];
  if (!ran || !hasTask(step)) return { warnings, isRunning: hasTask(step) };
  if (typeof ran === 'string') return { warnings: [...warnings, `It cannot be checked: ${ran}`] };
  return { runs: ran, warnings: [...warnings, ...warningsOf(step, ran[0], ran[1])] };
}

/** Runs the steps that have a prediction or a goal. Only a change of their settings runs them again. */
export function useChecks(steps: Step[]): Check[] {
  const files = useStore((state) => state.files);
  const known = useRuns();
  const keyOf = (step: Step) => {
    const file = Object.values(files).find((one) => one?.name === step.view.file)?.chosen;
    const read = file && [file.file.lastModified, file.options];
    return JSON.stringify([step.lab, step.config, changedConfig(step), step.view.file, read]);
  };
  useEffect(() => {
    const wanted = new Map(steps.filter(hasTask).map((step) => [keyOf(step), step]));
    for (const [key, step] of wanted) {
      if (known[key] || asked.has(key)) continue;
      asked.add(key);
      const isAskedFor = () => useRecording.getState().isOpen;
      void whileBusy(runsOf(step, isAskedFor).catch(messageOf)).then((ran) => {
        asked.delete(key);
        const kept = Object.entries(useRuns.getState()).slice(-2 * LESSON_LIMITS.steps);
        if (isAskedFor()) useRuns.setState({ ...Object.fromEntries(kept), [key]: ran }, true);
      });
    }
  });
  return steps.map((step) => checkOf(step, known[keyOf(step)]));
}
