import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { LAB_NAMES } from '../engine/lab-names';
import { adjust, change, notePointer, openLab, redo, setView, undo } from './actions';
import { configOf, prepareLab, useStore } from './store';

const config = () => configOf(useStore.getState());

beforeEach(async () => {
  vi.useFakeTimers();
  useStore.setState({ ...useStore.getInitialState(), lab: 'uwb-cir' }, true);
  for (const { id } of LAB_NAMES) await prepareLab(id);
});
afterEach(() => vi.useRealTimers());

test('one drag is one step to undo, and a later drag another', () => {
  for (const offset of [1, 2, 3]) change({ offset }, 'drag');
  vi.advanceTimersByTime(5000);
  change({ offset: 9 }, 'drag');
  const seen = [undo, undo, redo, redo].map((step) => (step(), config().offset));
  expect(seen).toEqual([3, 0, 3, 9]);
});

test('a pause in a drag does not split it', () => {
  notePointer(true);
  change({ offset: 1 }, 'drag');
  vi.advanceTimersByTime(5000);
  change({ offset: 2 }, 'drag');
  notePointer(false);
  undo();
  expect(config().offset).toBe(0);
});

test('undo goes back to the lab where the change was made', () => {
  change({ offset: 4 });
  openLab('dru');
  undo();
  expect([useStore.getState().lab, config().offset]).toEqual(['uwb-cir', 0]);
});

test('a value that is not allowed changes nothing', () => {
  const before = useStore.getState();
  expect(() => change({ offset: -1 })).toThrow('offset is -1');
  expect(useStore.getState()).toBe(before);
});

test('zooming, or setting the same value, is no step', () => {
  setView({ 'zoom.cir': '0,10' });
  change({ offset: 0 });
  expect(useStore.getState().past).toEqual([]);
});

test('a control takes the keys that depend on it along', () => {
  change({ gapTaps: 32 });
  adjust('bitmapLength', 32);
  expect(config()).toMatchObject({ bitmapLength: 32, subWindow: 16, gapTaps: 0 });
});
