import type { Lab } from '../../engine/core/lab';
import { useCarried } from '../../state/carried';
import { whileBusy } from '../../state/store';
import { Icon } from '../shell/icon';
import { later } from '../shell/later';
import { PopMenu } from '../shell/pop-menu';

const ArrivalBar = later(() => import('./arrival-bar'));

/** A pulse and a code are parts of many packets, and describe none. */
const WITHOUT_PACKET = ['uwb-pulse', 'ldpc'];

const items = () => whileBusy(import('./items').then((loaded) => loaded.carryItems()));

/** A shortcut for one line of the menu. */
export const openIn = (lab: string) =>
  whileBusy(import('../../state/carry').then((loaded) => loaded.carryTo(lab)));

/** Opens what the lab shows in the other labs that can take it. `of` names it, where it is one of many. */
export function OpenIn({ of }: { of?: string }) {
  return (
    <PopMenu label={of ? `Open in another lab: ${of}` : 'Open in'} className="button" items={items}>
      <Icon name="carry" /> <span>Open in</span>
    </PopMenu>
  );
}

export function LabOpenIn({ lab }: { lab: Lab }) {
  const arrival = useCarried((state) => state.arrival);
  return (
    <>
      {!WITHOUT_PACKET.includes(lab.id) && <OpenIn />}
      {arrival?.lab === lab.id && <ArrivalBar arrival={arrival} />}
    </>
  );
}
