// The operators of term-index matrices: Definitions 2.11, 2.21 and 2.22.

import { tabulate } from "./array.mjs";
import { fail } from "./errors.mjs";
import { equal, show } from "./items.mjs";
import {
  checkKey,
  checkPair,
  checkSameKeys,
  compareKeys,
  distinct,
  pairs,
  positions,
  sameKeys,
} from "./keys.mjs";
import { NATURAL, admit, sharedSemiring } from "./semirings.mjs";

/** The token rule of 2.11. */
function splitWords(text) {
  const cleaned = text
    .replace(/[\u00AD\u200C\u200D]/g, "")
    .normalize("NFC")
    .replaceAll("\u0130", "I");
  const words = cleaned.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? [];
  return words.map((word) => word.toLowerCase());
}

/** 2.11 */
export function tokenize({ document, text, semiring = NATURAL }) {
  if (typeof text !== "string") fail("invalid_argument", `${show(text)} is not a string`);
  const words = splitWords(text);
  const rows = pairs([checkKey(document)], distinct(words).sort(compareKeys));
  const cell = ([, term], i) => admit(semiring, words[i - 1n] === term);
  return tabulate(semiring, rows, positions(words.length), cell);
}

/** 2.21 */
export function leftShift({ a, n = 1n }) {
  if (typeof n !== "bigint" || n < 0n) fail("invalid_argument", `cannot shift by ${show(n)}`);
  const m = a.columns.length;
  if (!sameKeys(a.columns, positions(m))) fail("wrong_shape", `the columns are not 1 to ${m}`);
  return tabulate(a.semiring, a.rows, a.columns, (k, i) => a.at(k, i + n));
}

/** 2.22 */
export function union({ a, b }) {
  const semiring = sharedSemiring(a, b);
  checkSameKeys(a.columns, b.columns);
  const rows = pairs(a.rows.map(checkPair), b.rows.map(checkPair))
    .filter(([[d], [e]]) => equal(d, e))
    .map(([[d, s], [, t]]) => [d, [s, t]]);
  const cell = ([d, [s, t]], i) => semiring.multiply(a.at([d, s], i), b.at([d, t], i));
  return tabulate(semiring, rows, a.columns, cell);
}
