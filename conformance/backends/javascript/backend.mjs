// The algebra of text associative arrays, behind the protocol of spec/protocol.md. To test it:
//
//     taa-conformance run --exec "node backend.mjs"

import { AlgebraError } from "./errors.mjs";
import { OPERATORS, readArguments, writeArray } from "./requests.mjs";
import { SEMIRINGS } from "./semirings.mjs";

const DECLARATION = {
  protocol: 1,
  name: "javascript",
  operators: Object.keys(OPERATORS),
  semirings: Object.keys(SEMIRINGS),
  integer_bits: null, // A BigInt is unbounded.
  sparse: true, // Arrays come as their entries that are not zero.
};

function answer({ id, operator, arguments: given }) {
  try {
    return { id, array: writeArray(OPERATORS[operator](readArguments(given))) };
  } catch (error) {
    // Any other error is a bug here. A crash shows it; an error code might pass a case by luck.
    if (!(error instanceof AlgebraError)) throw error;
    return { id, error: error.code, message: error.message };
  }
}

// Only a line feed ends a message. Some versions of node:readline also split at U+2028.
async function* lines(stream) {
  let unfinished = "";
  for await (const chunk of stream.setEncoding("utf8")) {
    const parts = chunk.split("\n");
    parts[0] = unfinished + parts[0];
    unfinished = parts.pop();
    yield* parts;
  }
  if (unfinished) yield unfinished;
}

for await (const line of lines(process.stdin)) {
  const message = JSON.parse(line);
  console.log(JSON.stringify("operator" in message ? answer(message) : DECLARATION));
}
