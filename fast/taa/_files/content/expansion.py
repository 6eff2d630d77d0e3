"""The limit on what a compressed file expands to, and how to see early that a file will pass it."""

from dataclasses import dataclass

from taa._base.errors import TooLarge
from taa._base.settings import settings

GREATEST_USUAL_RATIO = 100
# A file is judged by its ratio only after it has kept that ratio for this much content, so that a
# run of repeated rows in an honest file is not mistaken for the rest of it. Tests lower this.
STRETCH_BYTES = 2**29

_ADVICE = (
    "Split the file, or raise the limit with --max-decompressed-bytes, or in Python with "
    "taa.configure(max_decompressed_bytes=...)."
)


def require_expansion(size: int, origin: object) -> None:
    limit = settings.max_decompressed_bytes
    if size > limit:
        raise TooLarge(f"{origin} expands to more than the limit of {limit:,} bytes.\n{_ADVICE}")


def is_unlike_text(expanded: int, compressed: int) -> bool:
    return expanded > GREATEST_USUAL_RATIO * compressed


@dataclass
class Forecast:
    """What a file of `size` compressed bytes will expand to, if it goes on as it has lately."""

    origin: object
    size: int | None
    total: int = 0
    consumed: int = 0
    _stretch: int = 0  # the content since the ratio was last that of text
    _stretch_start: int = 0  # the compressed bytes before that content

    def advance(self, expanded: int, consumed: int) -> None:
        """Count `expanded` more bytes of content, with `consumed` of the file used in all."""
        if is_unlike_text(expanded, consumed - self.consumed):
            self._stretch += expanded
        else:
            self._stretch, self._stretch_start = 0, consumed
        self.total, self.consumed = self.total + expanded, consumed

    def may_pass_the_limit(self) -> bool:
        ratio = max(self.total / max(self.consumed, 1), self._recent_ratio())
        return self._expected(ratio) > settings.max_decompressed_bytes

    def require_within_the_limit(self) -> None:
        require_expansion(self.total, self.origin)
        ratio, limit = self._recent_ratio(), settings.max_decompressed_bytes
        if self._stretch >= STRETCH_BYTES and self._expected(ratio) > limit:
            raise TooLarge(
                f"{self.origin} expands {ratio:,.0f} times, as no ordinary text does, and at that "
                f"ratio to more than the limit of {limit:,} bytes.\n{_ADVICE}"
            )

    def _recent_ratio(self) -> float:
        return self._stretch / max(self.consumed - self._stretch_start, 1)

    def _expected(self, ratio: float) -> float:
        return 0 if self.size is None else self.total + ratio * (self.size - self.consumed)
