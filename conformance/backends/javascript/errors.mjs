// The failures that the algebra defines. spec/README.md lists their codes.

export class AlgebraError extends Error {
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

export function fail(code, message) {
  throw new AlgebraError(code, message);
}
