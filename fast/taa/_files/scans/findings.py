"""What the survey of some parts found. The findings of consecutive parts can be merged."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from taa._files.rows import Rows
from taa._files.scans.parts import FilePart, PartReader, holds_parquet
from taa._files.survey import Survey


@dataclass
class SurveyFindings:
    """A survey, the parts that it covers, and its warnings. Documents are numbered from 0."""

    survey: Survey
    parts: list[FilePart] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def empty(cls, reader: PartReader, origin: object) -> "SurveyFindings":
        return cls(Survey(reader.layout.fresh(str(origin))))

    @classmethod
    def of(cls, reader: PartReader, parts: Sequence[FilePart]) -> "SurveyFindings":
        findings = cls.empty(reader, parts[0].path)
        deque(findings.read(reader, parts), maxlen=0)
        return findings

    def read(self, reader: PartReader, parts: Iterable[FilePart]) -> Iterator[Rows]:
        """Survey more parts, yielding their rows on the way."""
        for part in parts:
            yield from self.observe(part, reader.rows(part, self.notes.append, text=False))

    def observe(self, part: FilePart, batches: Iterable[Rows]) -> Iterator[Rows]:
        layout = self.survey.layout
        before, has_text = layout.count, not holds_parquet(part.path)
        for rows in batches:
            self.survey.observe(rows, has_text=has_text)
            yield rows
        self.parts.append(replace(part, documents=range(before, layout.count)))

    def absorb(self, later: "SurveyFindings") -> list[FilePart]:
        """Merge in the findings that follow. Returns their parts, with documents renumbered."""
        before = self.survey.layout.count
        if later.survey.layout.schema:  # An empty file of JSON Lines has not even columns.
            self.survey.absorb(later.survey)
        self.notes += later.notes
        parts = [
            replace(
                part, documents=range(before + part.documents.start, before + part.documents.stop)
            )
            for part in later.parts
        ]
        self.parts += parts
        return parts
