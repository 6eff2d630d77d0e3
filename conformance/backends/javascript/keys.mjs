// Keys, their canonical order, and sets of them (Definition 2.3).

import { fail } from "./errors.mjs";
import { show } from "./items.mjs";

export const UNIT = [];

const KINDS = ["bigint", "string", "object"]; // In canonical order. A tuple is an object.

function isKey(item) {
  if (Array.isArray(item)) return item.every(isKey);
  return typeof item === "bigint" || typeof item === "string";
}

export const checkKey = (item) =>
  isKey(item) ? item : fail("invalid_key", `${show(item)} is not a key`);

export const checkPair = (key) =>
  Array.isArray(key) && key.length === 2 ? key : fail("wrong_shape", `${show(key)} is not a pair`);

/** Negative if x comes first in the canonical order, positive if y does, and otherwise 0. */
export function compareKeys(x, y) {
  if (typeof x !== typeof y) return KINDS.indexOf(typeof x) - KINDS.indexOf(typeof y);
  if (typeof x === "bigint") return Number(x - y);
  // JavaScript's own < compares strings by UTF-16 unit, which is not the order of code points.
  if (typeof x === "string") return compareKeys(codePoints(x), codePoints(y));
  for (let place = 0; place < Math.min(x.length, y.length); place++) {
    const order = compareKeys(x[place], y[place]);
    if (order !== 0) return order;
  }
  return x.length - y.length;
}

const codePoints = (text) => Array.from(text, (character) => BigInt(character.codePointAt(0)));

/** The items without their repeats, in order of first appearance. */
export const distinct = (items) => [...new Map(items.map((item) => [show(item), item])).values()];

/** Every pair of one of xs and one of ys. */
export const pairs = (xs, ys) => xs.flatMap((x) => ys.map((y) => [x, y]));

/** The keys 1 to count. */
export const positions = (count) => Array.from({ length: count }, (_, place) => BigInt(place + 1));

/** A test for being one of the keys. */
export function among(keys) {
  const shown = new Set(keys.map(show));
  return (key) => shown.has(show(key));
}

export function checkKeySet(keys) {
  keys.forEach(checkKey);
  if (distinct(keys).length < keys.length) fail("duplicate_key", `${show(keys)} repeats a key`);
  return keys;
}

export function checkSubset(keys, known) {
  const isKnown = among(known);
  for (const key of keys) {
    if (!isKnown(checkKey(key))) fail("unknown_key", `${show(key)} is not in ${show(known)}`);
  }
}

export const sameKeys = (xs, ys) => xs.length === ys.length && xs.every(among(ys));

export function checkSameKeys(xs, ys) {
  if (!sameKeys(xs, ys)) fail("key_mismatch", `${show(xs)} and ${show(ys)} are different sets`);
}
