import { info, type Finding } from '../../core/finding';
import { count } from '../../core/words';
import { ASSUMED } from './sources';

const MAX_FINDINGS = 50;

/** Gathers the findings of any number of PPDUs, and keeps only as many as can be read. */
export class Fewest {
  private readonly first: Finding[] = [];
  private readonly errors: Finding[] = [];
  private total = 0;

  add(findings: Finding[]): void {
    for (const finding of findings) {
      if (this.total++ < MAX_FINDINGS) this.first.push(finding);
      if (finding.severity === 'error' && this.errors.length < MAX_FINDINGS) this.errors.push(finding);
    }
  }

  /** Errors first, if they are too many. */
  get list(): Finding[] {
    if (this.total <= MAX_FINDINGS) return [...this.first];
    const message = `${count(this.total - MAX_FINDINGS, 'more finding')} about PPDUs are left out.`;
    return [
      ...[...new Set([...this.errors, ...this.first])].slice(0, MAX_FINDINGS),
      info('ppdus', message, ASSUMED.receiver),
    ];
  }
}
