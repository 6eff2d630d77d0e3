"""`check("2.1", answer)` says whether an exercise is solved. It never stops a notebook."""

from typing import Any

from checks import algebra, corpus, proofs, text
from checks.judging import Blank, Wrong, given

EXERCISES = {**algebra.EXERCISES, **text.EXERCISES, **corpus.EXERCISES, **proofs.EXERCISES}


def check(number: str, answer: Any) -> None:
    """Print the verdict on an answer, with a hint if it is wrong."""
    exercise = EXERCISES[number]
    try:
        print(f"✓ {number} is right. {exercise(given(answer))}")
    except Blank:
        print(f"○ {number} is not answered yet. Replace the ... and run this cell again.")
    except Wrong as hint:
        print(f"✗ {number} is not right yet. {hint}")
    except Exception as error:
        print(f"✗ {number} could not be checked: it raised {type(error).__name__}. {error}")
