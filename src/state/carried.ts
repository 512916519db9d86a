import { create } from 'zustand';
import type { Report } from '../engine/carry/offer';
import type { MacFrame } from '../engine/carry/wifi/simulated';
import type { Place } from './address';

/** What has come to a lab from another, until the user dismisses the account of it. */
export interface Arrival {
  lab: string;
  title: string;
  cautions: string[];
  report: Report;
  /** The step of Undo that takes it back. */
  undoneTo?: Place;
}

/** `frame` is the one that is selected in the MAC lab. */
export const useCarried = create<{ arrival?: Arrival; frame?: MacFrame }>(() => ({}));

export const dismissArrival = () => useCarried.setState({ arrival: undefined });
