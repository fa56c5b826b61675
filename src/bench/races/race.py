"""What a race consists of. All paths are relative to the folder in which the benchmark works."""
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Race:
    name: str
    title: str
    #: Makes the inputs that are not there yet.
    prepare: Callable[[], None]
    #: Sulcus's command lines. Their outputs lie under out/, which is emptied before each run.
    commands: list[str]
    #: The peer's run, from reading its inputs to writing its result under peer/.
    #: If only a part of it counts, it gives that part's seconds.
    peer: Callable[[], float | None]
    #: Compares the two results, and says how close they are. Raises Disagreement if not enough.
    compare: Callable[[], str]
    target: str = ""
    #: Short work is run twice by the peer, and the second run counts.
    brief: bool = True
    #: The peer takes minutes, over draws of its own.
    peer_once: bool = False
    #: The whole of the peer's process counts, with its imports.
    with_imports: bool = False
    java_options: str = ""


class Disagreement(Exception):
    """The answers differ, so their times must not be compared."""


def require(agreed, figure):
    if not agreed:
        raise Disagreement(figure)
    return figure
