"""Guards against decompression bombs, by a limit on the size that a file may expand to."""

from dataclasses import dataclass

from taa._base.errors import TooLarge
from taa._base.settings import settings

# Real text is not expected to compress by more than this factor.
GREATEST_USUAL_RATIO = 100
# A file is refused on a forecast only after it has kept an unusual ratio for this many expanded
# bytes. An ordinary file may have a shorter run of repeated rows. Tests lower this.
STRETCH_BYTES = 2**29

_ADVICE = (
    "Split the file, or raise the limit with --max-decompressed-bytes, or in Python with "
    "taa.configure(max_decompressed_bytes=...)."
)


def require_expansion(size: int, origin: object) -> None:
    """Raises `TooLarge` if an expanded size is over the limit."""
    limit = settings.max_decompressed_bytes
    if size > limit:
        raise TooLarge(f"{origin} expands to more than the limit of {limit:,} bytes.\n{_ADVICE}")


def is_unlike_text(expanded: int, compressed: int) -> bool:
    """Whether the compression ratio is too high for real text."""
    return expanded > GREATEST_USUAL_RATIO * compressed


@dataclass
class Forecast:
    """Predicts the expanded size of a file of `size` compressed bytes, while it is being read.

    `total` counts the expanded bytes so far, and `consumed` the compressed bytes behind them.
    """

    origin: object
    size: int | None
    total: int = 0
    consumed: int = 0
    # The expanded bytes in the current stretch of unusual ratios, and `consumed` at its start.
    _stretch: int = 0
    _stretch_start: int = 0

    def advance(self, expanded: int, consumed: int) -> None:
        """Count `expanded` more bytes of content, with `consumed` of the file used in all."""
        if is_unlike_text(expanded, consumed - self.consumed):
            self._stretch += expanded
        else:
            self._stretch, self._stretch_start = 0, consumed
        self.total, self.consumed = self.total + expanded, consumed

    def may_pass_the_limit(self) -> bool:
        """Whether the file would exceed the limit at its overall ratio or at its recent one."""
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
