import { Terms } from './terms';

/** The heads of a table's columns of numbers. */
export const AmountHeads = ({ heads }: { heads: string[] }) =>
  heads.map((head) => (
    <th key={head} className="amount">
      <Terms text={head} />
    </th>
  ));
