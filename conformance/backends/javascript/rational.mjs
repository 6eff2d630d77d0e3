// Exact fractions of BigInts, which JavaScript lacks.

export function greatestCommonDivisor(a, b) {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

/** A fraction in lowest terms. The denominator must be positive. */
export class Rational {
  constructor(numerator, denominator = 1n) {
    const divisor = greatestCommonDivisor(numerator, denominator);
    this.numerator = numerator / divisor;
    this.denominator = denominator / divisor;
  }

  plus(other) {
    return new Rational(
      this.numerator * other.denominator + other.numerator * this.denominator,
      this.denominator * other.denominator,
    );
  }

  times(other) {
    return new Rational(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  atMost(other) {
    return this.numerator * other.denominator <= other.numerator * this.denominator;
  }

  toString() {
    return `${this.numerator}/${this.denominator}`;
  }
}
