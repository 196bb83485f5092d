"""The page of what a crew feels: the roster on screen beside the saved one."""

from collections.abc import Iterator

from rich.text import Text

from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.views.text import fit, heading, line, paragraph
from ccrp_tui.model.measures import MEASURES

TITLE_WIDTH, AMOUNT_WIDTH = 16, 10
ROLES = {"better": "good", "worse": "bad", "": "text"}


def measures_page(desk: Desk, width: int) -> Iterator[Text]:
    shown = {"saved": desk.saved, "now": desk.now}
    if desk.is_proposing and desk.baseline:
        shown |= {"now": desk.baseline, "proposal": desk.now}
    columns = [own.group(desk.group.name).measures for own in shown.values()]
    *_, before, after = columns
    yield heading(" " * TITLE_WIDTH + "".join(name.rjust(AMOUNT_WIDTH) for name in shown))
    for one in MEASURES:
        amounts = (one.show(own[one.name]) if own else "-" for own in columns)
        shift = one.shift(before, after) if before and after else ""
        text = "".join(amount.rjust(AMOUNT_WIDTH) for amount in amounts)
        yield line((fit(one.title, TITLE_WIDTH), "key"), text, (f"  {shift}", ROLES[shift]))
    yield Text()
    advice = "B looks for a roster that is worse on none of these."
    if after is None:
        advice = "A roster has measures once it is finished."
    yield from paragraph(f"Lower is better. {advice}", width)
    for one in MEASURES:
        yield from paragraph(one.meaning, width, "muted", line(fit(one.title, TITLE_WIDTH + 1)))
