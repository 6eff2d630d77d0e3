"""Endless sequences of keys: regular ones, and ones that a careless encoding takes for one key."""

from collections.abc import Callable

from taa_conformance._cases.grid import Key

Family = Callable[[int], Key]


def _spelled(zero: str, one: str) -> Family:
    """Each number in binary, with two strings for digits. If those collide, so do all the keys."""
    return lambda n: "".join(one if digit == "1" else zero for digit in f"{n:04b}")


def _listed(*keys: str) -> Family:
    """These keys, and then the same again with a suffix."""
    return lambda n: keys[n % len(keys)] + "x" * (n // len(keys))


def _around(before: int, after: int, letter: str = "k") -> Family:
    return lambda n: f"{letter * before}{n}{letter * after}"


def _stepping(start: int, step: int) -> Family:
    return lambda n: start + n * step


def _serial(number: int) -> tuple[int, ...]:
    """What sets a later round of tuples apart from the first."""
    return (number,) if number else ()


def _thue_morse(letters: str) -> str:
    return "".join(letters[place.bit_count() % 2] for place in range(1024))


REGULAR: dict[str, Family] = {
    "sorted strings": lambda n: f"k{n:05}",
    "numbered strings": lambda n: f"k{n}",
    "from 0": _stepping(0, 1),
    "from 1": _stepping(1, 1),
    "through 0": _stepping(-2, 1),
    "strided": _stepping(10, 3),
    "with a gap": lambda n: n + (n > 1),
}

# The keys of each, or each two in turn, have one hash under the function that it is named for.
COLLIDING: dict[str, Family] = {
    "times 31": _spelled("Aa", "BB"),
    "times 33": _spelled("Ez", "FY"),
    "any polynomial modulo 2⁶⁴": _spelled(_thue_morse("ab"), _thue_morse("ba")),
    "CRC-32": _spelled("plumless", "buckeroo"),
    "Adler-32": _spelled("abba", "baab"),
    "FNV-1a": _listed("costarring", "liquid", "declinate", "macallums"),
    "FNV-1": _listed("creamwove", "quists"),
    "Python's": lambda n: -1 - n % 4 * (2**61 - 1) - n // 4 * 2,  # In fours, or dicts are slow.
    "Python's, near 0": _stepping(-1, -1),
}

CONFUSABLE: dict[str, Family] = {
    **COLLIDING,
    **{f"prefix of {n}": _around(n, 0) for n in (4, 7, 8, 12, 16, 32, 64, 256, 1024)},
    "suffix": _around(0, 70),
    "both ends": _around(40, 40),
    "multibyte prefix": _around(6, 0, "水"),
    "prefixes of each other": lambda n: "a" * (6 + n),
    "lengths modulo 256": lambda n: "a" * (1 + 256 * n),
    "trailing NULs": lambda n: "a" + "\0" * n,
    "after a NUL": lambda n: f"a\0{n}",
    "spaces": _listed("a", "a ", " a", "a\t", "a\n", "a\u00a0", "a\u2028"),
    "cases": _listed("ss", "SS", "Ss", "ß", "ſs", "sS"),
    "normal forms": _listed("Å", "A\u030a", "\u212b", "A", "Ａ", "?"),
    "low bytes": _listed("a", "\u0161", "\U00010061", "\uff61", "\U00020061", "á"),
    "numerals": _listed("1", "01", "1.0", "+1", "1e0", "١", "10", "2"),
    "missing values": _listed("", "nan", "None", "null", "NA", "NaN"),
    "patterns": _listed("a%", "ab", "a_", "a.", "a*", "a\\"),
    **{f"modulo 2^{bits}": _stepping(1, 2**bits) for bits in (8, 16, 32, 64)},
    **{f"across 2^{bits}": _stepping(2**bits - 2, 1) for bits in (7, 8, 15, 16, 24, 31, 32, 53)},
    "across 2^63": _stepping(2**63 - 2, 1),
    "greatest": _stepping(2**63 - 1, -1),
    "least": _stepping(-(2**63), 1),
    "both extremes": lambda n: 2**63 - 1 - n // 2 if n % 2 else n // 2 - 2**63,
    "signs": lambda n: (n // 2 + 1) * (-1) ** n,
    "numbers and numerals": lambda n: str(n // 2) if n % 2 else n // 2,
    "integers, then a string": lambda n: "3" if n == 3 else n,
    "split differently": lambda n: ("a" * n, "a" * (40 - n)),
    "separators": lambda n: (("a", "b", "c"), ("a,b", "c"), ("a", "b,c"), ("a b", "c"),
                             ("a", "b c"), ("a\0b", "c"), ("a", "b\0c"))[n % 7] + _serial(n // 7),
    "nested differently": lambda n: ((1, 2, 3), ((1, 2), 3), (1, (2, 3)), ((1, 2, 3),))[n % 4]
    + _serial(n // 4),
    "padded tuples": lambda n: (1 + n // 6, *[0] * (n % 6)),
    "swapped pairs": lambda n: (n // 2, -1) if n % 2 else (-1, n // 2),
    "pairs in 16 bits": lambda n: (n % 2, (n // 2) << 16),
    "pairs in 32 bits": lambda n: (n % 2, (n // 2) << 32),
    "long tuples": lambda n: (*range(17), n, 0),
}  # fmt: skip

FAMILIES = REGULAR | CONFUSABLE
