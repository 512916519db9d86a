import type { Point } from '../../../engine/channel/room';
import { isInputError } from '../../../engine/core/input-error';
import {
  addDevice,
  removeDevice,
  type Device,
  type DeviceList,
  type Lists,
} from '../../../engine/mac/lab/edit';
import type { MacConfig } from '../../../engine/mac/lab/params';
import { scenarioOf } from '../../../engine/mac/lab/scenario-of';
import { change } from '../../../state/actions';
import { clearSelection, select } from '../../../state/selection';
import { configOf, notify, useStore } from '../../../state/store';

/** The devices and flows of a config, be they its own or its scenario's. */
export function listsOf(config: MacConfig): Lists {
  const { aps, clients, flows } = scenarioOf(config);
  return { aps, clients, flows };
}

/** One step to undo, which also makes the scenario's lists the config's own. Undefined if it is refused. */
export function edit(edited: (lists: Lists) => Lists, gesture?: string): Lists | undefined {
  try {
    const lists = edited(listsOf(configOf(useStore.getState()) as MacConfig));
    change(lists, gesture);
    return lists;
  } catch (thrown) {
    if (!isInputError(thrown)) throw thrown;
    notify('info', thrown.message);
  }
}

export const pathOf = ({ list, position }: Device) => `${list}.${position}`;

export function add(list: DeviceList, at?: Point): void {
  const lists = edit((before) => addDevice(before, list, at));
  if (lists) select('key', pathOf({ list, position: lists[list].length - 1 }));
}

export function remove(device: Device): void {
  if (edit((lists) => removeDevice(lists, device))) clearSelection();
}
