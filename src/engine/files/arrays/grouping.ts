const GROUPED = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;
const SMALL = /^[-+]?\d{1,3}$/;

/** A few numbers with three decimals may stand among whole ones by chance. */
const ENOUGH = { ',': 1, '.': 4 };

/**
 * Tells whether `12,345` and `12.345` are thousands. One cell cannot say, but a table can: they are if every other number
 * in it is whole and under 1000.
 */
export class Grouping {
  private readonly places: number[] = [];
  private mark?: ',' | '.';
  private hasSmall = false;
  private isRuledOut = false;

  /** Cells that may be metadata are corrected too, but prove nothing. */
  see(cell: string, place: number, isValue: boolean): void {
    if (this.isRuledOut) return;
    const mark = GROUPED.exec(cell)?.[1] as ',' | '.' | undefined;
    if (mark && (this.mark ??= mark) === mark) this.places.push(place);
    else if (isValue && SMALL.test(cell)) this.hasSmall = true;
    else if (isValue && !/^[-+]?\d{1,3}(,\d{3}){2,}$/.test(cell)) this.isRuledOut = true;
  }

  /** Corrects the values, and gives the mark if there was anything to correct. */
  apply(values: Float64Array): string | undefined {
    if (this.isRuledOut || !this.hasSmall || !this.mark || this.places.length < ENOUGH[this.mark])
      return undefined;
    for (const place of this.places) values[place] = Math.round(1000 * values[place]);
    return this.mark;
  }
}
