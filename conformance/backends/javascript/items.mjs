// Keys and values, from and to JSON. Each kind of item has a JavaScript type of its own:
//
//     integer: BigInt    float: Number    rational: Rational    tuple: Array
//
// Booleans, strings and null are themselves.

import { Rational } from "./rational.mjs";

export function readItem(json) {
  if (Array.isArray(json)) return json.map(readItem);
  if (Number.isInteger(json)) return BigInt(json);
  if (json === null || typeof json !== "object") return json;
  if ("integer" in json) return BigInt(json.integer);
  if ("float" in json) return Number(json.float);
  return new Rational(...json.rational.split("/").map(BigInt));
}

export function writeItem(item) {
  if (Array.isArray(item)) return item.map(writeItem);
  if (item instanceof Rational) return { rational: String(item) };
  if (typeof item === "bigint") {
    return Number.isSafeInteger(Number(item)) ? Number(item) : { integer: String(item) };
  }
  if (typeof item === "number") {
    return Number.isFinite(item) && !Number.isInteger(item) ? item : { float: String(item) };
  }
  return item;
}

/** An item as text. Equal items have equal text, so it can index a Map, which an Array cannot. */
export const show = (item) => JSON.stringify(writeItem(item));

export const equal = (x, y) => show(x) === show(y);

/** The function that a list of [item, image] describes. It gives undefined for any other item. */
export function lookUp(entries) {
  const images = new Map(entries.map(([item, image]) => [show(item), image]));
  return (item) => images.get(show(item));
}
