"""The page of what a crew feels: the roster on screen beside the saved one."""

from collections.abc import Iterator

from rich.text import Text

from ccrp_tui.app.state.desk import Desk
from ccrp_tui.app.views.text import fit, heading, line, paragraph
from ccrp_tui.model.measures import MEASURES

TITLE_WIDTH, AMOUNT_WIDTH = 16, 10
ROLES = {"better": "good", "worse": "bad", "": "text"}


def measures_page(desk: Desk, width: int) -> Iterator[Text]:
    """Draw each measure for the saved roster, the user's and any proposal, and its meaning."""
    shown = {"saved": desk.saved, "now": desk.now}
    if desk.is_proposing and desk.baseline:
        shown |= {"now": desk.baseline, "proposal": desk.now}
    columns = [roster.group(desk.group.name).measures for roster in shown.values()]
    *_, before, after = columns
    yield heading(" " * TITLE_WIDTH + "".join(name.rjust(AMOUNT_WIDTH) for name in shown))
    for measure in MEASURES:
        amounts = (measure.show(column[measure.name]) if column else "-" for column in columns)
        shift = measure.shift(before, after) if before and after else ""
        text = "".join(amount.rjust(AMOUNT_WIDTH) for amount in amounts)
        yield line((fit(measure.title, TITLE_WIDTH), "key"), text, (f"  {shift}", ROLES[shift]))
    yield Text()
    advice = "B looks for a roster that is worse on none of these."
    if after is None:
        advice = "A roster has measures once it is finished."
    yield from paragraph(f"Lower is better. {advice}", width)
    for measure in MEASURES:
        yield from paragraph(
            measure.meaning, width, "muted", line(fit(measure.title, TITLE_WIDTH + 1))
        )
