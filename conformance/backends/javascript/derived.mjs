// The operators that select, rekey, rank and reshape: Definitions 2.13 to 2.20, and 2.23.

import { tabulate } from "./array.mjs";
import { transpose } from "./basic.mjs";
import { fail } from "./errors.mjs";
import { equal, lookUp, show } from "./items.mjs";
import {
  UNIT,
  among,
  checkKey,
  checkPair,
  checkSameKeys,
  checkSubset,
  compareKeys,
  distinct,
  pairs,
} from "./keys.mjs";
import { NATURAL, admit, sharedSemiring, total } from "./semirings.mjs";

/** 2.13 */
export function reindex({ a, rows = a.rows, columns = a.columns }) {
  return tabulate(a.semiring, rows, columns, a.at);
}

/** 2.13 */
export function extract({ a, rows = a.rows, columns = a.columns }) {
  checkSubset(rows, a.rows);
  checkSubset(columns, a.columns);
  return reindex({ a, rows, columns });
}

/** 2.14: rows and columns are lists of [key, image]. */
export function rename({ a, rows, columns }) {
  const [newRows, oldRow] = bijection(a.rows, rows);
  const [newColumns, oldColumn] = bijection(a.columns, columns);
  return tabulate(a.semiring, newRows, newColumns, (i, j) => a.at(oldRow(i), oldColumn(j)));
}

/** The images of the keys, and the function from each image back to its key. */
function bijection(keys, mapping = keys.map((key) => [key, key])) {
  const images = keys.map(lookUp(mapping));
  if (images.includes(undefined)) fail("not_a_bijection", "a key has no image");
  images.forEach(checkKey);
  if (distinct(images).length < keys.length) fail("not_a_bijection", "two keys have one image");
  return [images, lookUp(images.map((image, place) => [image, keys[place]]))];
}

/** 2.15 */
export function apply({ a, function: f, semiring = a.semiring }) {
  return tabulate(semiring, a.rows, a.columns, (i, j) => admit(semiring, f(a.at(i, j))));
}

/** 2.16 */
export function filter({ a, predicate }) {
  const passes = (i, j) => predicate(a.at(i, j));
  const rows = a.rows.filter((i) => a.columns.some((j) => passes(i, j)));
  const columns = a.columns.filter((j) => a.rows.some((i) => passes(i, j)));
  const cell = (i, j) => (passes(i, j) ? a.at(i, j) : a.semiring.zero);
  const kept = pairs(rows, columns).filter(([i, j]) => passes(i, j));
  return { ...tabulate(a.semiring, rows, columns, cell), kept };
}

/** 2.17 */
export function sort({ a, over }) {
  if (over === "rows") return transpose({ a: sort({ a: transpose({ a }), over: "columns" }) });
  if (over !== "columns") fail("invalid_argument", `cannot sort over ${show(over)}`);
  return tabulate(NATURAL, a.rows, a.columns, (i, j) => {
    const order = (x) => compareValues(a.semiring, a.at(i, x), a.at(i, j)) || compareKeys(x, j);
    return BigInt(a.columns.filter((x) => order(x) <= 0).length);
  });
}

function compareValues(semiring, x, y) {
  if (equal(x, y)) return 0;
  if (semiring.atMost(x, y)) return -1;
  if (semiring.atMost(y, x)) return 1;
  fail("not_comparable", `the order does not compare ${show(x)} and ${show(y)}`);
}

/** 2.18 */
export function merge({ arrays }) {
  if (arrays.length === 0) fail("invalid_argument", "there is nothing to merge");
  const semiring = sharedSemiring(...arrays);
  const rows = distinct(arrays.flatMap((a) => a.rows));
  const columns = distinct(arrays.flatMap((a) => a.columns));
  return tabulate(semiring, rows, columns, (i, j) => {
    const owners = arrays.filter((a) => among(a.rows)(i) && among(a.columns)(j));
    if (owners.length > 1) fail("overlap", `two operands have the cell ${show([i, j])}`);
    return owners.length === 1 ? owners[0].at(i, j) : semiring.zero;
  });
}

/** 2.19 */
export function expand({ operator, vector, matrix }) {
  const semiring = sharedSemiring(vector, matrix);
  const k = onlyRow(vector);
  checkSameKeys(vector.columns, matrix.columns);
  const repeated = tabulate(semiring, matrix.rows, vector.columns, (_, t) => vector.at(k, t));
  return operator({ a: repeated, b: matrix });
}

function onlyRow(a) {
  if (a.rows.length !== 1) fail("wrong_shape", `one row is needed, not ${a.rows.length}`);
  return a.rows[0];
}

/** 2.20 */
export function flatten({ a }) {
  return tabulate(a.semiring, [UNIT], pairs(a.rows, a.columns), (_, [i, j]) => a.at(i, j));
}

/** 2.20 */
export function unflatten({ a, rows, columns }) {
  const k = onlyRow(a);
  a.columns.forEach(checkPair);
  rows ??= distinct(a.columns.map(([i]) => i));
  columns ??= distinct(a.columns.map(([, j]) => j));
  return tabulate(a.semiring, rows, columns, (i, j) => a.at(k, [i, j]));
}

/** 2.23 */
export function sum({ a, over }) {
  if (over === "both") return sum({ a: flatten({ a }), over: "columns" });
  if (over === "rows") return transpose({ a: sum({ a: transpose({ a }), over: "columns" }) });
  if (over !== "columns") fail("invalid_argument", `cannot sum over ${show(over)}`);
  const row = (i) => a.columns.map((j) => a.at(i, j));
  return tabulate(a.semiring, a.rows, [UNIT], (i) => total(a.semiring, row(i)));
}
