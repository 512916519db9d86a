import type { Path } from '../../engine/channel/multipath';
import { trimmed } from '../views/units';
import type { ListView } from './lab-view';

export const pathList: ListView = {
  summary: ({ delayNs, gainDb }: Path, position) => (
    <>
      <b>{position + 1}</b> {trimmed(delayNs)} ns <span className="muted">{trimmed(gainDb)} dB</span>
    </>
  ),
};
