"""Parameters: dataclass fields that know how they are read from TOML and written back."""

from collections.abc import Callable, Mapping
from dataclasses import MISSING, Field, dataclass, field, fields
from functools import partial
from typing import Any

from ccrp_tui.errors import suggest
from ccrp_tui.model.among import Vocabulary
from ccrp_tui.model.times import hours_minutes
from ccrp_tui.model.values import quote, read_count, read_duration, read_flag, read_text, read_time
from ccrp_tui.model.weekdays import read_days, write_days


def _unchanged(value: object) -> object:
    return value


@dataclass(frozen=True)
class Kind:
    """`read` turns a TOML value into the parameter or raises ValueError; `write` turns it back."""

    read: Callable[[Any], Any]
    write: Callable[[Any], object] = _unchanged

    def read_in(self, vocabulary: Vocabulary, value: object) -> Any:
        return self.read(value)


class _NamingKind(Kind):
    """Its values hold names, which mean what the instance and the rule set say."""

    def __init__(
        self, read_in: Callable[[Vocabulary, Any], Any], write: Callable[[Any], object]
    ) -> None:
        super().__init__(partial(read_in, Vocabulary()), write)
        self._read_in = read_in

    def read_in(self, vocabulary: Vocabulary, value: object) -> Any:
        return self._read_in(vocabulary, value)


def count_between(least: int, most: int) -> Kind:
    return Kind(partial(read_count, least=least, most=most))


def duration_up_to(most: int) -> Kind:
    return Kind(partial(read_duration, most=most), hours_minutes)


def table_of(kind: type) -> Kind:
    """A table within a table, read into a dataclass whose fields are parameters."""
    return _NamingKind(partial(_read_table, kind), settings_of)


COUNT = Kind(read_count)
DAYS = count_between(1, 100)
WEEKS = count_between(1, 156)
DURATION = Kind(read_duration, hours_minutes)
TIME = Kind(read_time, hours_minutes)
TEXT = Kind(read_text)
FLAG = Kind(read_flag)
WEEKDAY_LIST = Kind(read_days, write_days)
SYMBOL_LIST: Kind = _NamingKind(Vocabulary.symbols, list)
AMONG: Kind = _NamingKind(Vocabulary.among, lambda among: list(among.names))
SEQUENCE: Kind = _NamingKind(Vocabulary.each, lambda steps: " ".join(map(str, steps)))


def parameter(kind: Kind, default: object = MISSING, *, key: str = "", unless: str = "") -> Any:
    """Declare a parameter. Its `key` is by default the field's name, with hyphens for underscores.

    With `unless`, it is needed unless that other key is given, and has its default only then.
    """
    return field(default=default, metadata={"kind": kind, "key": key, "unless": unless})


def parameters_of(kind: Any) -> dict[str, Field[Any]]:
    """A dataclass's parameters, by their keys."""
    return {
        f.metadata.get("key") or f.name.rstrip("_").replace("_", "-"): f
        for f in fields(kind)
        if f.metadata
    }


def settings_of(value: Any) -> dict[str, object]:
    """A dataclass's parameters as TOML would give them."""
    return {
        key: declared.metadata["kind"].write(own)
        for key, declared in parameters_of(value).items()
        if (own := getattr(value, declared.name)) is not None
    }


def read_parameter(
    parameters: Mapping[str, Field[Any]], key: str, value: object, vocabulary: Vocabulary
) -> Any:
    if key not in parameters:
        raise ValueError(f"there is no such parameter; {suggest(key, parameters)}")
    return parameters[key].metadata["kind"].read_in(vocabulary, value)


def read_arguments(
    parameters: Mapping[str, Field[Any]],
    table: Mapping[str, object],
    vocabulary: Vocabulary,
    fallback: Mapping[str, object],
) -> dict[str, Any]:
    """A table as keyword arguments. What it lacks and has no default comes from `fallback`."""
    arguments = {}
    for key, value in table.items():
        try:
            own = read_parameter(parameters, key, value, vocabulary)
        except ValueError as error:
            raise ValueError(f"{key}: {error}") from None
        arguments[parameters[key].name] = own
    for key, declared in parameters.items():
        unless = declared.metadata.get("unless")
        if key not in table and (declared.default is MISSING or (unless and unless not in table)):
            if key not in fallback:
                raise ValueError(f'the parameter "{key}" is missing; add it')
            arguments[declared.name] = read_parameter(parameters, key, fallback[key], vocabulary)
    return arguments


def _read_table(kind: type, vocabulary: Vocabulary, value: object) -> object:
    parameters = parameters_of(kind)
    if not isinstance(value, dict):
        cure = f"write a table with some of: {', '.join(parameters)}"
        raise ValueError(f"{quote(value)} will not do; {cure}")
    return kind(**read_arguments(parameters, value, vocabulary, {}))
