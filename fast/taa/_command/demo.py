"""`taa demo`, which writes a report on the corpus that comes with the package."""

from argparse import Namespace
from pathlib import Path

from taa._analyses.example_one import find_topics
from taa._command.repeating import checksums, command_line
from taa._command.terminal import Outcome, Terminal
from taa._command.topics import outcome
from taa._files.paths import as_path
from taa._reports.folder import require_room, write_report
from taa._reports.settings import COMMAND, PYTHON, python_call
from taa._text.reading import read_corpus
from taa._text.stopping import stop_words

DATA = Path(__file__).parent.parent / "data" / "sotu"
CORPUS = DATA / "passages.csv.gz"
LISTS = DATA / "organizations.csv", DATA / "persons.csv"
TITLE = "State of the Union passages that name an organisation and a person"
CREDIT = (
    "The texts are from Gerhard Peters and John T. Woolley, The American Presidency Project. "
    "The name lists are model-made and incomplete."
)
# The report's Python code finds the files through the package, so it names no local folder.
READING = """\
from pathlib import Path
import taa

data = Path(taa.__file__).parent / 'data' / 'sotu'
corpus = taa.read_corpus(data / 'passages.csv.gz', id='id', text='content', date='date')
"""


def demo(options: Namespace, terminal: Terminal) -> Outcome:
    """Run the paper's Example 1 on State of the Union addresses, and write its report."""
    require_room(as_path(options.out))
    analysis = find_topics(
        read_corpus(CORPUS, id="id", text="content", date="date"),
        start="1947-01-06",
        end="2024-03-07",
        require=[(path, 1) for path in LISTS],
        stop_words=stop_words("english") | {"applause", "laughter"},
        min_document_sum=100,
        min_term_sum=3,
        topics=8,
    )
    notes = [CREDIT, *terminal.notes]
    settings = {
        "Corpus": CORPUS.name,
        **checksums([CORPUS, *LISTS]),
        COMMAND: command_line(options.arguments),
        PYTHON: READING + python_call(analysis._selection.settings, lambda p: f"data / {p.name!r}"),
    }
    page = write_report(analysis, options.out, title=TITLE, notes=notes, settings=settings)
    result = outcome(analysis, page)
    return Outcome(result.fields, [f"{TITLE}.", *result.display])
