"""What can be set on the import screen. Each choice is the settings that it leads to."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from ccrp_tui.app.state.steering import Steering
from ccrp_tui.errors import InputError
from ccrp_tui.files.rule_sets import shipped_sets
from ccrp_tui.files.tables.headings import FIELDS
from ccrp_tui.importing.settings import DUTIES, PIECES, Settings
from ccrp_tui.model.symbols import DEFAULT_CODES, DEFAULT_TYPES
from ccrp_tui.model.times import WEEKDAY_NAMES, WEEKDAYS, duration, plural
from ccrp_tui.model.values import quote
from ccrp_tui.model.weekdays import read_days, write_days

_USUAL_DAYS = ("Mon-Fri", "daily", "Sat", "Sun", "Sat-Sun", "Mon-Sat", "Mon-Thu", *WEEKDAYS[:5])


@dataclass(frozen=True)
class Knob:
    label: str
    value: str
    choices: Mapping[str, Settings]
    remark: str = ""
    is_wanting: bool = False
    """Whether the import waits for it, or is the worse without it."""
    typed: Callable[[str], Settings] | None = None
    """For a value that is not among the choices. It may raise a ValueError."""

    def stepped(self, settings: Settings, step: int) -> Settings:
        choices = list(self.choices.values())
        at = choices.index(settings) if settings in choices else -(step > 0)
        return choices[(at + step) % len(choices)]


def knobs(steering: Steering) -> list[Knob]:
    makers = (_days, _repeats, _words, _links, _types, _week_start, _rules)
    return [knob for make in makers for knob in make(steering, steering.settings)]


def sheet_knob(steering: Steering) -> Knob:
    settings, name = steering.settings, steering.table.sheet.name
    pairs = zip(steering.sources.tables, steering.outcome.contents, strict=True)
    sound = [
        table.sheet.name for table, own in pairs if table.sheet.name and own.kind and not own.faults
    ]
    others = [other for other in settings.sheets or sound if other != name]
    choices = {"Read all sheets": replace(settings, sheets=())}
    if name:
        choices["Read only this sheet"] = replace(settings, sheets=[name])
    if name and others:
        verb, sheets = ("Leave out", others) if steering.is_read else ("Add", [*others, name])
        choices[f"{verb} this sheet"] = replace(settings, sheets=sheets)
    return Knob(f"Sheet {quote(name)}", "", choices)


def column_knob(steering: Steering) -> Knob:
    settings, at, columns = steering.settings, steering.column, steering.content.columns
    role = steering.roles.get(at, "")
    option = columns.option_for(at) if columns else str(at + 1)
    named = {name: text for name, text in settings.columns.items() if name != role}
    heading = columns.header.at(at) if columns else ""
    settings = replace(settings, scores=tuple(text for text in settings.scores if text != heading))
    choices = {name: replace(settings, columns={**named, name: option}) for name in FIELDS}
    unread = replace(settings, columns={**named, role: ""}) if role in FIELDS else settings
    if heading:
        choices["score"] = replace(unread, scores=(*settings.scores, heading))
    return Knob(f"Column {at + 1} holds", role, {"nothing to read": unread, **choices})


def _days(steering: Steering, settings: Settings) -> Iterator[Knob]:
    lists = [one for own in steering.outcome.contents for one in own.lists if not one.names_days]
    if not lists:
        return

    def given(text: str) -> Settings:
        return replace(settings, days=[read_days(text)])

    choices = {text: given(text) for text in _USUAL_DAYS}
    told = dict.fromkeys(write_days(one.days) for one in lists if one.days)
    is_wanting = not settings.days and not all(one.days or one.is_dated for one in lists)
    value = "?" if is_wanting else "; ".join(told) or "by their dates"
    if settings.days:
        value = write_days(settings.days[0])
        choices["as the file tells"] = replace(settings, days=())
    remark = "Enter: say when these duties run" * is_wanting
    yield Knob("Days", value, choices, remark, is_wanting, given)


def _repeats(steering: Steering, settings: Settings) -> Iterator[Knob]:
    said = [*steering.outcome.notes, *map(str, steering.outcome.problems)]
    if settings.repeats or any("--repeats" in text for text in said):
        meanings = {"": "as seems likely", PIECES: "pieces of one duty", DUTIES: "several duties"}
        choices = {text: replace(settings, repeats=key) for key, text in meanings.items()}
        yield Knob("Rows with one id", meanings[settings.repeats], choices)


def _words(steering: Steering, settings: Settings) -> Iterator[Knob]:
    unknown = steering.outcome.proposals
    for word, count in steering.words.items():
        codes = {text: symbol for text, symbol in settings.codes.items() if text != word}
        own = {text: table for text, table in settings.day_codes.items() if text != word}
        names = {text: code.name for text, code in DEFAULT_CODES.items()}
        choices = {
            f"{symbol}, {name}": replace(settings, codes={**codes, word: symbol}, day_codes=own)
            for symbol, name in (names | DEFAULT_TYPES).items()
        }
        for like in DEFAULT_CODES:
            with suppress(InputError):
                kept = settings.with_codes(codes, {**own, word: {"like": like}})
                choices[f"a code of its own, like {like}"] = kept
        choices["?"] = replace(settings, codes=codes, day_codes=own)
        value = next((text for text, choice in choices.items() if choice == settings), "?")
        is_unknown = word in unknown.words if word else unknown.blanks
        if value == "?" and steering.outcome.imported and not is_unknown:
            continue
        remark = plural(count, "cell") + "; Enter: say what it means" * (value == "?")
        yield Knob(quote(word) if word else "Empty cell", value, choices, remark, value == "?")


def _links(steering: Steering, settings: Settings) -> Iterator[Knob]:
    if not (proposed := steering.links):
        return
    everything = "Link all of them" if len(proposed) > 1 else "Link them"
    choices = {everything: replace(settings, links=tuple(proposed))}
    choices["Link none"] = replace(settings, links=())
    for link, rest in proposed.items() if len(proposed) > 1 else ():
        links = tuple(one for one in proposed if (one in settings.links) != (one == link))
        verb = "Part" if link in settings.links else "Link"
        choices[f"{verb} {' → '.join(link)}, {duration(rest)} apart"] = replace(
            settings, links=links
        )
    example = " → ".join(next(iter(proposed)))
    value = f"{len(settings.links)} of {len(proposed)} linked"
    yield Knob("Nights away", value, choices, f"pairs such as {example}")


def _types(steering: Steering, settings: Settings) -> Iterator[Knob]:
    if steering.has_odd_types:
        meanings = {False: "by the times", True: "the file's own"}
        choices = {text: replace(settings, has_own_types=key) for key, text in meanings.items()}
        yield Knob("Types", meanings[settings.has_own_types], choices)


def _week_start(steering: Steering, settings: Settings) -> Iterator[Knob]:
    others = steering.outcome.proposals.first_days
    choices = {name: replace(settings, week_start=day) for day, name in enumerate(WEEKDAY_NAMES)}
    remark = f"in the grid they start on {WEEKDAY_NAMES[others[0]]}" if others else ""
    yield Knob("Weeks start on", WEEKDAY_NAMES[settings.week_start], choices, remark, bool(others))


def _rules(steering: Steering, settings: Settings) -> Iterator[Knob]:
    def given(text: str) -> Settings:
        return replace(settings, rules=text)

    imported = steering.outcome.imported
    remark = "no statute among them" if imported and not imported.instance.rules.has_statute else ""
    choices = {text: given(text) for text in _rule_sets()}
    yield Knob("Rules", settings.rules, choices, remark, typed=given)


@cache
def _rule_sets() -> list[str]:
    """Each set that is no statute, alone and with each statute."""
    sets = shipped_sets()
    statutes = ["", *(f",{about.name}" for about in sets if about.statute)]
    return [about.name + law for law in statutes for about in sets if not about.statute]
