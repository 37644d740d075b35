"""Names: kept as typed, but for surrounding space and the two Unicode spellings of an accent."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from roundproof.errors import InputError
from roundproof.wording import quoted


@dataclass(frozen=True)
class Names:
    """The distinct names of one side, in their fixed order, and for each pair the index of its name."""

    names: Sequence[str]
    of_pair: Sequence[int]

    def at(self, pair: int) -> str:
        return self.names[self.of_pair[pair]]

    def including(self, more: Sequence[str], place: Callable[[int], str]) -> "Names":
        """With further names, which need not have a pair."""
        both = index_names([*more, *self.names], "a name", place)
        return Names(both.names, [both.of_pair[len(more) + index] for index in self.of_pair])

    def take(self, pairs: Sequence[int]) -> "Names":
        return Names(self.names, [self.of_pair[pair] for pair in pairs])


def clean(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip())


def index_names(cells: Sequence[str], title: str, place: Callable[[int], str]) -> Names:
    """Number the names so that their order in the source makes no difference."""
    cleaned = {cell: clean(cell) for cell in dict.fromkeys(cells)}
    names = sorted(set(cleaned.values()))
    if names and not names[0]:
        row = next(index for index, cell in enumerate(cells) if not cleaned[cell])
        raise InputError(f"{place(row)}: {title} is blank; fill it in, or remove the row if it is a total or a remark")
    if all(map(str.isdigit, names)):
        names.sort(key=len)
    number = {name: index for index, name in enumerate(names)}
    by_cell = {cell: number[name] for cell, name in cleaned.items()}
    return Names(names, list(map(by_cell.__getitem__, cells)))


def index_labels(cells: Sequence[str], title: str, place: Callable[[int], str]) -> Names:
    """Like `index_names`, for names that must not repeat, such as the labels of a matrix."""
    labels = index_names(cells, title, place)
    if repeat := first_repeat(labels.of_pair):
        first, second = repeat
        raise InputError(f"{place(second)}: {title} {quoted(labels.at(second))} is also at {place(first)}")
    return labels


def first_repeat(keys: Sequence[int]) -> tuple[int, int] | None:
    """The two places of the first key that occurs again."""
    if len(set(keys)) == len(keys):
        return None
    seen: dict[int, int] = {}
    return next((seen[key], index) for index, key in enumerate(keys) if seen.setdefault(key, index) != index)


def doubts(file: str, names: Iterable[str]) -> list[str]:
    """Notes on names that look like slips: two that differ only in case or spacing, or one that spans lines."""
    notes = {}
    seen: dict[str, str] = {}
    for name in names:
        other = seen.setdefault("".join(unicodedata.normalize("NFKC", name).casefold().split()), name)
        if other != name:
            notes["twins"] = f"{file}: {quoted(other)} and {quoted(name)} look alike, but count as different names"
        if "\n" in name:
            notes["lines"] = f"{file}: the name {quoted(name)} spans lines; check its quotes"
    return list(notes.values())
