// What the names and arguments in a request stand for, and how the resulting array is written.

import * as basic from "./basic.mjs";
import * as derived from "./derived.mjs";
import { equal, lookUp, readItem, writeItem } from "./items.mjs";
import { SEMIRINGS, admit, nameOf } from "./semirings.mjs";
import { leftShift, tokenize, union } from "./text.mjs";

export const OPERATORS = { ...basic, ...derived, tokenize, left_shift: leftShift, union };

const EXPAND_OPERATORS = { add: basic.add, hadamard: basic.hadamard, first: ({ a }) => a };

const READERS = {
  a: readArray,
  b: readArray,
  vector: readArray,
  matrix: readArray,
  arrays: (list) => list.map(readArray),
  function: readFunction,
  predicate: readFunction,
  operator: (name) => EXPAND_OPERATORS[name],
  semiring: (name) => SEMIRINGS[name],
  cells: readItem,
  rows: readItem,
  columns: readItem,
  mapping: readItem,
  document: readItem,
  text: readItem,
  over: readItem,
  n: readItem,
};

export function readArguments(json) {
  const given = Object.entries(READERS).filter(([name]) => name in json);
  return Object.fromEntries(given.map(([name, read]) => [name, read(json[name])]));
}

function readArray(json) {
  const semiring = SEMIRINGS[json.semiring];
  const [rows, columns] = readItem([json.rows, json.columns]);
  const cells = json.entries.map(([i, j, value]) => [rows[i], columns[j], readItem(value)]);
  return basic.array({ cells, rows, columns, semiring });
}

export function writeArray({ semiring, rows, columns, at, kept }) {
  const entries = rows
    .flatMap((row, i) => columns.map((column, j) => [i, j, at(row, column)]))
    .filter(([, , value]) => !equal(value, semiring.zero));
  return {
    semiring: nameOf(semiring),
    rows: writeItem(rows),
    columns: writeItem(columns),
    entries: entries.map(([i, j, value]) => [i, j, writeItem(value)]),
    kept: writeItem(kept), // JSON leaves out what is undefined.
  };
}

function readFunction(json) {
  const semiring = SEMIRINGS[json.semiring];
  const readValue = (value) => admit(semiring, readItem(value));
  if (json.name === "identity") return (x) => x;
  if (json.name === "table") {
    return lookUp(json.entries.map(([x, result]) => [readValue(x), readItem(result)]));
  }
  const c = readValue(json.value);
  return {
    constant: () => c,
    plus: (x) => semiring.add(x, c),
    times: (x) => semiring.multiply(x, c),
    equal: (x) => equal(x, c),
    not_equal: (x) => !equal(x, c),
    at_most: (x) => semiring.atMost(x, c),
    greater: (x) => semiring.atMost(c, x) && !equal(x, c),
  }[json.name];
}
