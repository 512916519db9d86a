import { indices } from '../core/collections';
import { writeSetting } from '../core/config';
import { hasError, type Finding, type Severity } from '../core/finding';
import type { Lab } from '../core/lab';
import { count } from '../core/words';
import { configAt, pointCount, positionsOf, valuesAt, type Plan } from './plan';
import type { Point } from './point';

/** By their numbers, with undefined for those that have not been run. */
export type Points = (Point | undefined)[];

/** How a front end words a key, a figure and a point. */
export interface Words {
  key(key: string): string;
  figure(path: string): string;
  point(point: number): string;
}

const byPaths = (plan: Plan): Words => ({
  key: (key) => key,
  figure: (path) => path,
  point: (point) =>
    valuesAt(plan, point)
      .map((value, n) => `${plan.vary[n].key}=${writeSetting(value)}`)
      .join(', '),
});

/** It is about the sweep, and no rule of a standard. */
export const note = (severity: Severity, path: string, message: string): Finding => ({
  severity,
  message,
  source: 'ppdu',
  status: 'assumed',
  path,
});

function idleKeys(lab: Lab, plan: Plan, points: Points, hasFile: boolean, words: Words): Finding[] {
  const all = indices(pointCount(plan));
  return plan.vary.flatMap(({ key, values }, axis) => {
    const isUnused = (point: number) =>
      lab.unused?.(configAt(lab, plan, point), hasFile).includes(key.split('.')[0]);
    if (all.every(isUnused))
      return [note('warning', key, `With these settings, ${words.key(key)} has no effect.`)];
    if (values.length < 2 || all.some((point) => !points[point])) return [];
    const lines = new Map<string, Set<string>>();
    for (const point of all) {
      const line = positionsOf(plan, point).with(axis, 0).join();
      const seen = JSON.stringify(points[point]?.readings.map(({ value }) => value));
      lines.set(line, (lines.get(line) ?? new Set<string>()).add(seen));
    }
    const hasValues = points.some((point) => point?.readings.some(({ value }) => value !== null));
    if (!hasValues || [...lines.values()].some(({ size }) => size > 1)) return [];
    const figures = plan.show.map(words.figure).join(' or ');
    return [note('info', key, `Over these values, ${words.key(key)} shows no effect on ${figures}.`)];
  });
}

/** What is to be said of a sweep as a whole. Each point has its own findings besides. */
export function notesOf(lab: Lab, plan: Plan, points: Points, hasFile: boolean, words = byPaths(plan)) {
  const done = points.flatMap((point, number) => (point ? [{ ...point, number }] : []));
  const some = ({ length }: unknown[], [one, several]: string[]) =>
    `${length} of ${count(done.length, 'point')} ${length > 1 ? several : one}`;
  const broken = done.filter(({ findings }) => hasError(findings));
  const rules = broken
    .slice(0, 1)
    .map(({ findings: [{ source, status, path, message }], number }): Finding => ({
      severity: 'error',
      message: `${some(broken, ['has an error', 'have errors'])}. At ${words.point(number)}: ${message}`,
      ...{ source, status, path },
    }));
  const gaps = [true, undefined].flatMap((isRefused) => {
    const group = done.filter((point) => point.gap && point.isRefused === isRefused);
    if (!group.length) return [];
    const [{ gap, number }] = group;
    const what = isRefused
      ? ['could not be run', 'could not be run']
      : ['lacks', 'lack'].map((verb) => `${verb} a value${plan.seeds > 1 ? ' with some or all seeds' : ''}`);
    const reason = plan.show.reduce(
      (text, path) => text.replace(` for ${path}.`, ` for ${words.figure(path)}.`),
      String(gap),
    );
    return note(
      isRefused ? 'error' : 'warning',
      '',
      `${some(group, what)}. At ${words.point(number)}: ${reason}`,
    );
  });
  return [...rules, ...gaps, ...idleKeys(lab, plan, points, hasFile, words)];
}
