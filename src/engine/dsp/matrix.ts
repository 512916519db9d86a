/** A small complex matrix by rows, for the work that is done on each tone. It is made once and filled again. */
export class Matrix {
  readonly re: Float64Array;
  readonly im: Float64Array;

  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {
    this.re = new Float64Array(rows * columns);
    this.im = new Float64Array(rows * columns);
  }

  /** this = a b, or with `isAdjoint`, the conjugate transpose of a times b. */
  setProduct(a: Matrix, b: Matrix, isAdjoint = false): this {
    const rowStep = isAdjoint ? 1 : a.columns;
    const innerStep = isAdjoint ? a.columns : 1;
    const sign = isAdjoint ? -1 : 1;
    for (let row = 0; row < this.rows; row++) {
      for (let column = 0; column < this.columns; column++) {
        let re = 0;
        let im = 0;
        for (let k = 0, x = row * rowStep, y = column; k < b.rows; k++, x += innerStep, y += b.columns) {
          re += a.re[x] * b.re[y] - sign * a.im[x] * b.im[y];
          im += a.re[x] * b.im[y] + sign * a.im[x] * b.re[y];
        }
        this.re[row * this.columns + column] = re;
        this.im[row * this.columns + column] = im;
      }
    }
    return this;
  }

  addToDiagonal(value: number): this {
    for (let n = 0; n < Math.min(this.rows, this.columns); n++) this.re[n * (this.columns + 1)] += value;
    return this;
  }

  /** In place, by Gauss-Jordan elimination. A positive definite matrix needs no pivoting, and its pivots are real. */
  invertPositiveDefinite(): this {
    const { re, im, rows: size } = this;
    for (let pivot = 0; pivot < size; pivot++) {
      const own = pivot * size;
      const scale = 1 / re[own + pivot];
      re[own + pivot] = 1;
      im[own + pivot] = 0;
      for (let k = own; k < own + size; k++) {
        re[k] *= scale;
        im[k] *= scale;
      }
      for (let row = 0; row < size; row++) {
        if (row === pivot) continue;
        const at = row * size;
        const a = re[at + pivot];
        const b = im[at + pivot];
        re[at + pivot] = im[at + pivot] = 0;
        for (let k = 0; k < size; k++) {
          re[at + k] -= a * re[own + k] - b * im[own + k];
          im[at + k] -= a * im[own + k] + b * re[own + k];
        }
      }
    }
    return this;
  }

  /** Makes the columns orthonormal, from the first on (Gram-Schmidt). */
  orthonormalize(): this {
    const { re, im, columns } = this;
    for (let column = 0; column < columns; column++) {
      for (let earlier = 0; earlier <= column; earlier++) {
        let a = 0;
        let b = 0;
        for (let at = 0; at < re.length; at += columns) {
          a += re[at + earlier] * re[at + column] + im[at + earlier] * im[at + column];
          b += re[at + earlier] * im[at + column] - im[at + earlier] * re[at + column];
        }
        const scale = earlier === column ? 1 / Math.sqrt(a) : 1;
        if (earlier === column) a = b = 0;
        for (let at = 0; at < re.length; at += columns) {
          const rest = re[at + column] - (a * re[at + earlier] - b * im[at + earlier]);
          im[at + column] = scale * (im[at + column] - (a * im[at + earlier] + b * re[at + earlier]));
          re[at + column] = scale * rest;
        }
      }
    }
    return this;
  }
}
