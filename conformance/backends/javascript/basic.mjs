// The basic operators: Definitions 2.3 to 2.9.

import { tabulate } from "./array.mjs";
import { equal, lookUp } from "./items.mjs";
import { among, checkKeySet, checkSameKeys, checkSubset, distinct, pairs } from "./keys.mjs";
import { NATURAL, admit, sharedSemiring, total } from "./semirings.mjs";

/** 2.3: an array from a list of [row, column, value]. */
export function array({ cells, rows, columns, semiring = NATURAL }) {
  const namedRows = distinct(cells.map(([i]) => i));
  const namedColumns = distinct(cells.map(([, j]) => j));
  checkSubset(namedRows, checkKeySet((rows ??= namedRows)));
  checkSubset(namedColumns, checkKeySet((columns ??= namedColumns)));
  const given = lookUp(cells.map(([i, j, value]) => [[i, j], admit(semiring, value)]));
  return tabulate(semiring, rows, columns, (i, j) => given([i, j]) ?? semiring.zero);
}

function elementwise(a, b, operation) {
  checkSameKeys(a.rows, b.rows);
  checkSameKeys(a.columns, b.columns);
  return tabulate(a.semiring, a.rows, a.columns, (i, j) => operation(a.at(i, j), b.at(i, j)));
}

/** 2.4 */
export function add({ a, b }) {
  return elementwise(a, b, sharedSemiring(a, b).add);
}

/** 2.4 */
export function zeros({ rows, columns, semiring = NATURAL }) {
  return tabulate(semiring, rows, columns, () => semiring.zero);
}

/** 2.5 */
export function hadamard({ a, b }) {
  return elementwise(a, b, sharedSemiring(a, b).multiply);
}

/** 2.5 */
export function ones({ rows, columns, semiring = NATURAL }) {
  return tabulate(semiring, rows, columns, () => semiring.one);
}

/** 2.6 */
export function matmul({ a, b }) {
  const semiring = sharedSemiring(a, b);
  checkSameKeys(a.columns, b.rows);
  return tabulate(semiring, a.rows, b.columns, (i, k) => {
    const products = a.columns.map((j) => semiring.multiply(a.at(i, j), b.at(j, k)));
    return total(semiring, products);
  });
}

/** 2.7: the mapping is a list of [row, column]. */
export function identity({ rows, columns, mapping, semiring = NATURAL }) {
  mapping ??= rows.filter(among(columns)).map((i) => [i, i]);
  checkSubset(mapping.map(([i]) => i), checkKeySet(rows));
  checkSubset(mapping.map(([, j]) => j), checkKeySet(columns));
  const image = lookUp(mapping);
  return tabulate(semiring, rows, columns, (i, j) => admit(semiring, equal(image(i), j)));
}

/** 2.8 */
export function kronecker({ a, b }) {
  const semiring = sharedSemiring(a, b);
  const cell = ([i, k], [j, l]) => semiring.multiply(a.at(i, j), b.at(k, l));
  return tabulate(semiring, pairs(a.rows, b.rows), pairs(a.columns, b.columns), cell);
}

/** 2.9 */
export function transpose({ a }) {
  return tabulate(a.semiring, a.columns, a.rows, (j, i) => a.at(i, j));
}
