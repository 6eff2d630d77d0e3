// The text associative array (Definition 2.3).

import { lookUp } from "./items.mjs";
import { checkKeySet, pairs } from "./keys.mjs";

/**
 * An array whose cell at row i and column j is cell(i, j). Every operator is one call of this, with
 * the formula of its definition as cell. Reading `at` outside the key sets gives the zero.
 */
export function tabulate(semiring, rows, columns, cell) {
  const places = pairs(checkKeySet(rows), checkKeySet(columns));
  const valueAt = lookUp(places.map(([i, j]) => [[i, j], cell(i, j)]));
  return { semiring, rows, columns, at: (i, j) => valueAt([i, j]) ?? semiring.zero };
}
