"""Families of keys. A family is a function that gives a different key for each of 0, 1, 2, …

Some are regular. The keys of the others are easy to confuse by hashing, truncating or normalising.
"""

from collections.abc import Callable

from taa_conformance._cases.grid import Key

Family = Callable[[int], Key]


def _in_binary(zero: str, one: str) -> Family:
    """Each number in binary, with two strings for digits. If those collide, so do all the keys."""
    return lambda n: "".join(one if digit == "1" else zero for digit in f"{n:04b}")


def _cycling(*keys: str) -> Family:
    """These keys, and then the same again with a suffix."""
    return lambda n: keys[n % len(keys)] + "x" * (n // len(keys))


def _padded_number(before: int, after: int, letter: str = "k") -> Family:
    return lambda n: f"{letter * before}{n}{letter * after}"


def _stepping(start: int, step: int) -> Family:
    return lambda n: start + n * step


def _serial(number: int) -> tuple[int, ...]:
    """A suffix that keeps tuples distinct when a family starts again from its first one."""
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

# Each family is named for a hash function, under which its keys collide: all of them, or in groups.
COLLIDING: dict[str, Family] = {
    "times 31": _in_binary("Aa", "BB"),
    "times 33": _in_binary("Ez", "FY"),
    "any polynomial modulo 2⁶⁴": _in_binary(_thue_morse("ab"), _thue_morse("ba")),
    "CRC-32": _in_binary("plumless", "buckeroo"),
    "Adler-32": _in_binary("abba", "baab"),
    "FNV-1a": _cycling("costarring", "liquid", "declinate", "macallums"),
    "FNV-1": _cycling("creamwove", "quists"),
    "Python's": lambda n: -1 - n % 4 * (2**61 - 1) - n // 4 * 2,  # More than 4 would slow dicts.
    "Python's, near 0": _stepping(-1, -1),
}

CONFUSABLE: dict[str, Family] = {
    **COLLIDING,
    **{f"prefix of {n}": _padded_number(n, 0) for n in (4, 7, 8, 12, 16, 32, 64, 256, 1024)},
    "suffix": _padded_number(0, 70),
    "both ends": _padded_number(40, 40),
    "multibyte prefix": _padded_number(6, 0, "水"),
    "prefixes of each other": lambda n: "a" * (6 + n),
    "lengths modulo 256": lambda n: "a" * (1 + 256 * n),
    "trailing NULs": lambda n: "a" + "\0" * n,
    "after a NUL": lambda n: f"a\0{n}",
    "spaces": _cycling("a", "a ", " a", "a\t", "a\n", "a\u00a0", "a\u2028"),
    "cases": _cycling("ss", "SS", "Ss", "ß", "ſs", "sS"),
    "normal forms": _cycling("Å", "A\u030a", "\u212b", "A", "Ａ", "?"),
    "low bytes": _cycling("a", "\u0161", "\U00010061", "\uff61", "\U00020061", "á"),
    "numerals": _cycling("1", "01", "1.0", "+1", "1e0", "١", "10", "2"),
    "missing values": _cycling("", "nan", "None", "null", "NA", "NaN"),
    "patterns": _cycling("a%", "ab", "a_", "a.", "a*", "a\\"),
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
