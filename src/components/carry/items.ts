import type { Offer, Report, Subject } from '../../engine/carry/offer';
import { nameOfLab } from '../../engine/lab-names';
import { carryTo, subjects } from '../../state/carry';
import { useStore } from '../../state/store';
import type { MenuItem } from '../shell/pop-menu';

const MOST_NAMED = 2;

function some(verb: string, lines: string[]): string[] {
  const names = [...new Set(lines.map((line) => line.split(/:| of (?:users? )?\d/)[0]))];
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.length ? [`${verb} ${names.slice(0, MOST_NAMED).join(', ')}${more}.`] : [];
}

function noteOf({ changed, dropped, assumed, broken = [] }: Report): string {
  const losses = [...some('Changes', changed), ...some('Drops', dropped)];
  return [
    ...(losses.length ? losses : ['Takes all of it.']),
    ...some('Fills in', assumed),
    ...(broken.length ? ['Breaks a rule there.'] : []),
  ].join(' ');
}

function itemOf(offer: Offer, position: number): MenuItem {
  const label = nameOfLab(offer.lab).title;
  return 'refusal' in offer
    ? { label, note: offer.refusal }
    : { label, note: noteOf(offer.report), act: () => carryTo(offer.lab, position) };
}

const groupOf = ({ title, cautions, offers }: Subject, position: number): MenuItem[] => [
  { heading: title[0].toUpperCase() + title.slice(1), note: cautions.join(' ') },
  ...offers.map((offer) => itemOf(offer, position)),
];

const HOW_TO_GET_ONE: Record<string, string | undefined> = {
  mac: 'Select a frame on the timeline first.',
  sig: 'Other labs take a U-SIG, an EHT-SIG, a UHR-SIG, an ELR-SIG, the HE-SIG-A of one user, an L-SIG, a Trigger, UWB sensing parameters, or an EDMG-Header-A or its request.',
};

export async function carryItems(): Promise<MenuItem[]> {
  const all = await subjects();
  if (all.length) return all.flatMap(groupOf);
  return [{ heading: 'No PPDU is shown', note: HOW_TO_GET_ONE[useStore.getState().lab] }];
}
