import type { Config } from '../core/param';
import type { Citation } from '../core/source';

/** Where something shows. `config` holds what differs from the lab's defaults. */
export interface Target {
  lab: string;
  config?: Config;
  /** As a view holds it. */
  selected?: string;
}

/** One thing that can be looked up. */
export interface Entry extends Partial<Citation> {
  kind: 'lab' | 'preset' | 'setting' | 'field' | 'rule' | 'shown' | 'assumed';
  label: string;
  /** The lab, or the format and variant. */
  within: string;
  /** A config key or a JSON key. */
  key?: string;
  detail?: string;
  target: Target;
}
