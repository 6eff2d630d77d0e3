// The semirings of Definitions 2.1 and 2.2, and the two that the protocol adds.
//
// Each has zero, one, add, multiply and atMost, and also convert, which turns an item into a value
// of the semiring, or gives undefined if it cannot.

import { fail } from "./errors.mjs";
import { show } from "./items.mjs";
import { Rational, greatestCommonDivisor } from "./rational.mjs";

const plus = (x, y) => x + y;
const times = (x, y) => x * y;
const atMost = (x, y) => x <= y;
const isInteger = (item) => typeof item === "bigint";
const isRational = (item) => item instanceof Rational;
/** A function that returns an item if it passes the test, and otherwise undefined. */
const only = (test) => (item) => (test(item) ? item : undefined);

function integers(holds) {
  const convert = only((item) => isInteger(item) && holds(item));
  return { zero: 0n, one: 1n, add: plus, multiply: times, atMost, convert };
}

/** A semiring of floats from `least` upwards. With `rounds`, an integer may lose digits in it. */
function floats({ zero, one, add, multiply, least = -Infinity, rounds = false }) {
  const holds = (x) => x === zero || x === one || (Number.isFinite(x) && x >= least);
  const convert = (item) => only(holds)(isInteger(item) ? toFloat(item, rounds) : item);
  return { zero, one, add: guarded(add), multiply: guarded(multiply), atMost, convert };
}

function toFloat(integer, rounds) {
  const float = Number(integer);
  if (Number.isFinite(float) && (rounds || BigInt(float) === integer)) return float;
  fail("overflow", `no float holds ${integer}`);
}

/** The operation, made to fail where finite floats would give an infinite one. */
function guarded(operation) {
  return (x, y) => {
    const result = operation(x, y);
    if (Number.isFinite(x) && Number.isFinite(y) && !Number.isFinite(result)) {
      fail("overflow", `${x} and ${y} give ${result}`);
    }
    return result;
  };
}

function wordAtMost(x, y) {
  if (x === null || y === null) return x === null;
  return x.length === y.length ? x <= y : x.length < y.length;
}

export const SEMIRINGS = {
  BOOLEAN: {
    zero: false,
    one: true,
    add: (x, y) => x || y,
    multiply: (x, y) => x && y,
    atMost,
    convert: only((item) => typeof item === "boolean"),
  },
  NATURAL: integers((x) => x >= 0n),
  INTEGER: integers(() => true),
  RATIONAL: {
    zero: new Rational(0n),
    one: new Rational(1n),
    add: (x, y) => x.plus(y),
    multiply: (x, y) => x.times(y),
    atMost: (x, y) => x.atMost(y),
    convert: (item) => (isInteger(item) ? new Rational(item) : only(isRational)(item)),
  },
  REAL: floats({ zero: 0, one: 1, add: plus, multiply: times, rounds: true }),
  MAX_PLUS: floats({ zero: -Infinity, one: 0, add: Math.max, multiply: plus }),
  MIN_PLUS: floats({ zero: Infinity, one: 0, add: Math.min, multiply: plus }),
  MAX_MIN: floats({ zero: -Infinity, one: Infinity, add: Math.max, multiply: Math.min }),
  MAX_TIMES: floats({ zero: 0, one: 1, add: Math.max, multiply: times, least: 0 }),
  WORDS: {
    zero: null,
    one: "",
    add: (x, y) => (wordAtMost(x, y) ? y : x),
    multiply: (x, y) => (x === null || y === null ? null : x + y),
    atMost: wordAtMost,
    convert: (item) => item,
  },
  DIVISORS: {
    zero: 1n,
    one: 30n,
    add: (x, y) => (x * y) / greatestCommonDivisor(x, y),
    multiply: greatestCommonDivisor,
    atMost: (x, y) => y % x === 0n,
    convert: (item) => item,
  },
};

export const { NATURAL } = SEMIRINGS;

export const nameOf = (semiring) =>
  Object.keys(SEMIRINGS).find((name) => SEMIRINGS[name] === semiring);

/** The value that an item stands for in a semiring. */
export function admit(semiring, item) {
  if (typeof item === "boolean") return item ? semiring.one : semiring.zero;
  const value = semiring.convert(item);
  if (value === undefined) fail("invalid_value", `${show(item)} is not in ${nameOf(semiring)}`);
  return value;
}

/** The ⊕ of any number of values. */
export const total = (semiring, values) =>
  values.reduce((sum, value) => semiring.add(sum, value), semiring.zero);

/** The one semiring that all the arrays are over. */
export function sharedSemiring(...arrays) {
  const names = new Set(arrays.map((a) => nameOf(a.semiring)));
  if (names.size > 1) fail("semiring_mismatch", `operands over ${[...names].join(" and ")}`);
  return arrays[0].semiring;
}
