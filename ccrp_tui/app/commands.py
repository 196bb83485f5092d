"""Every command, declared once. Each has a plain key, which any terminal delivers."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial as do

from ccrp_tui.app.actions import (
    choosing,
    duties,
    editing,
    exporting,
    filing,
    groups,
    helping,
    members,
    moving,
    offers,
    rules,
    showing,
    sizing,
    solving,
    updating,
)
from ccrp_tui.app.actions.helping import HowTo
from ccrp_tui.app.screens.workbench import Command
from ccrp_tui.app.state.desk import Mode
from ccrp_tui.app.views.words import meaning_of
from ccrp_tui.model.instance import Instance
from ccrp_tui.model.symbols import EMPTY

EDIT, HOLD, TYPE, SOLVE, REVIEW = Mode
ALWAYS = EDIT | HOLD | TYPE | SOLVE | REVIEW
LOOKING = ALWAYS & ~TYPE
QUIT = ("q", "ctrl+q", "ctrl+c")
USUAL_KEYS = "elnrwcs"
"""For typing each of the types and day codes that an instance has by default."""
TYPING = "Type a pattern"


def _section(name: str, *commands: Command) -> Iterable[Command]:
    return (replace(command, section=name) for command in commands)


# fmt: off
HOW_TOS = (
    HowTo("Set up the depot", "{duties} duties, {change groups} groups, {rules} rules",
          "new start shifts turns crews"),
    HowTo("Read duties from Excel", "ccrp FILE.xlsx; into this depot, {new timetable}",
          "import spreadsheet csv list"),
    HowTo("State the agreement", "{rules}, then `a`; a number there tries a law",
          "union collective cao legal act statute rest hours"),
    HowTo("Give whole weekends off", "{rules}, then `n` and free-weekend; {repair} repairs",
          "saturday sunday"),
    HowTo("Add part-timers", "{change groups}, then `d` divides a group by contract",
          "part-time full-time fewer hours"),
    HowTo("Count the people needed", "{size} tries fewer and more weeks",
          "how many staff drivers headcount"),
    HowTo("Make the roster", "{solve} lists the ways; {optimise} makes the best one",
          "generate create build automatic rota schedule"),
    HowTo("Keep a wish", "{choose} sets a cell, {pin} pins it, {optimise} does the rest",
          "request fix lock annual leave day off"),
    HowTo("See what is wrong",
          "{violations} lists it, {next} goes there, {timeline} has the rests",
          "check illegal legal errors problems"),
    HowTo("Change it by hand", "{choose} chooses, {swap} swaps, {mend} mends, {undo} undoes",
          "edit move"),
    HowTo("See whether it is fair", "{measures} measures, {penalty} penalty, {groups} all groups",
          "fairness weekends nights quality"),
    HowTo("Put people on the weeks", "{members}, then `a`; `w` there swaps two colleagues",
          "names drivers assign seniority wishes who"),
    HowTo("Print it or send it out", "{export}: a page, Excel, or calendars for phones",
          "printer pdf paper wall xlsx csv spreadsheet outlook ics email"),
    HowTo("Plan dates and holidays", "{export}, then a plan by date",
          "year public bank christmas easter vacation"),
    HowTo("A duty changes", "{this duty} changes the one here, and {repair} repairs",
          "times retimed shift"),
    HowTo("A colleague leaves or joins",
          "{members} renames; {change groups}, then `-` or `+`, resizes the group",
          "leaver retires quits sick vacancy hire newcomer driver"),
    HowTo("Take in a new timetable", "{new timetable}, and then {notice} writes the crews' notice",
          "summer winter period update"),
    HowTo("Check the changeover", "{members}, then `a`, with the old depot file",
          "transition switch first date start excuse"),
    HowTo("Save and stop", "{save} saves, {quit} quits"),
)
"""What a planner wants to do, in the order of a depot's year."""

COMMANDS = (
    *_section(
        "Solve",
        Command(("+",), "solve", "The ways to solve, and when to choose each",
                helping.show_ways_to_solve, footer=EDIT),
        Command(("o",), "optimise", "Make this group's best roster. Pins and a pattern stay",
                do(solving.optimise, everything=False), footer=EDIT, words="optimize",
                advice="For a new period: the best roster, however much it changes. Pins stay."),
        Command(("O",), "optimise all", "Optimise all groups, exchanging duties between them",
                do(solving.optimise, everything=True), is_useful=offers.has_groups,
                words="optimize base", advice="The same for all groups, which may trade duties."),
        Command(("r",), "repair", "Propose the legal roster with the fewest changes",
                solving.repair, is_useful=offers.needs_repair, words="fix",
                advice="For a roster that people count on: legal again, with the fewest changes."),
        Command(("m",), "mend", "Suggest single moves that mend the violation here",
                choosing.suggest, is_useful=offers.can_mend, words="fix",
                advice="To decide yourself: the single moves that help with the fault here."),
        Command(("R",), "improve a little", "Propose the best roster within a number of changes",
                solving.repair_within, is_useful=offers.is_finished, words="gently",
                advice="When a few changes are acceptable: you say how many, and get the most "
                       "for them."),
        Command(("B",), "improve all round", "Propose a better roster that is worse on no measure",
                solving.improve, is_useful=offers.is_finished,
                advice="To win over the crews: no worse on weekends, rests or any other measure."),
        Command(("a",), "share out", "Share the duties fairly among the groups", solving.allocate,
                is_useful=offers.shares_duties, words="allocate",
                advice="To see each group's share of the duties before any roster is made."),
        Command(("z",), "size", "How many weeks this group needs, and what more would buy",
                sizing.show_size,
                advice="When no roster fits, or there is much reserve: how many people it takes."),
        Command(("c",), "solver and time", "Choose the solvers and their time", solving.configure,
                words="settings longer seconds",
                advice="When a result is not good enough: give it longer."),
        Command(("escape",), "stop and keep the best", "Stop the solver and keep the best so far",
                solving.stop, SOLVE, SOLVE),
        Command(("enter", "y"), "accept", "Accept a proposal", solving.accept, REVIEW, REVIEW),
        Command(("escape", "u"), "reject", "Reject a proposal", solving.reject, REVIEW, REVIEW),
    ),
    *_section(
        "Edit",
        Command(("enter",), "choose", "Rank what could go in this cell", choosing.choose,
                footer=EDIT, is_useful=offers.is_unpinned),
        Command((" ",), "swap", "Pick up this cell or the selection; good swaps light up",
                editing.pick_up, footer=EDIT, is_useful=offers.is_unpinned),
        Command((" ", "enter"), "swap here", "Swap what is picked up with what is here",
                editing.swap, HOLD, HOLD, is_useful=offers.can_swap_here),
        Command(("x", "delete"), "clear", "Empty this cell or the selection", editing.clear),
        Command(("p",), "pin", "Pin or unpin this cell or the selection",
                do(editing.pin, week=False), footer=EDIT, is_useful=offers.is_on_pin),
        Command(("P",), "pin week", "Pin or unpin the whole week", do(editing.pin, week=True)),
        Command(("v",), "select", "Select a block of cells", do(editing.select, weeks=False)),
        Command(("V",), "select weeks", "Select whole weeks", do(editing.select, weeks=True)),
        Command(("J",), "week down", "Move this week, or the selected weeks, down",
                do(editing.shift_weeks, by=1)),
        Command(("K",), "week up", "Move this week, or the selected weeks, up",
                do(editing.shift_weeks, by=-1)),
        Command(("X",), "exchange", "Give, take or swap a duty with another group",
                choosing.exchange),
        Command(("u", "ctrl+z"), "undo", "Undo. A whole solve is one step", editing.undo,
                EDIT | TYPE, words="mistake back"),
        Command(("U", "ctrl+y", "ctrl+r"), "redo", "Redo", editing.redo, EDIT | TYPE),
        Command(("escape",), "cancel", "Put back what is picked up; end a selection or a search",
                editing.cancel, EDIT | HOLD, HOLD),
    ),
    *_section(
        "The depot",
        Command(("A",), "duties", "All duties: search, add, change and remove", duties.show_duties),
        Command(("E",), "this duty", "Change the duty in this cell", duties.change_duty_here),
        Command(("C",), "change groups", "Weeks, contracts and days off; add or divide a group",
                groups.show_groups),
        Command(("H",), "members", "Who is on which week: name, assign and swap the members",
                members.show_members),
        Command(("W",), "new timetable", "Take new duty lists into a new depot file, and repair",
                updating.take_timetable),
        Command(("Y",), "notice", "Write the page that tells the crews what changes",
                updating.write_notice),
    ),
    *_section(
        TYPING,
        Command(("i",), "type a pattern", "Start typing: each key fills a cell and moves on",
                do(editing.set_typing, on=True)),
        Command((".", "x"), "empty", "Leave the cell empty", do(editing.type_cell, text=EMPTY),
                TYPE, TYPE, is_useful=offers.is_unpinned),
        Command(("backspace",), "back", "Empty the cell before",
                do(editing.type_cell, text=EMPTY, by=-1), TYPE),
        Command(("escape", "enter"), "done", "Stop typing", do(editing.set_typing, on=False),
                TYPE, TYPE),
    ),
    *_section(
        "Move",
        *(
            Command(keys, name, f"One {name}", do(moving.step, days=days), ALWAYS)
            for keys, name, days in (
                (("h", "left"), "day back", -1),
                (("l", "right"), "day on", 1),
                (("k", "up"), "week back", -7),
                (("j", "down"), "week on", 7),
            )
        ),
        Command(("0", "home"), "first day", "To the first day of the week",
                do(moving.to_column, column=0), ALWAYS),
        Command(("$", "end"), "last day", "To the last day of the week",
                do(moving.to_column, column=6), ALWAYS),
        Command(("g",), "first week", "To the first week", do(moving.to_end, last=False), ALWAYS),
        Command(("G",), "last week", "To the last week", do(moving.to_end, last=True), ALWAYS),
        Command(("<", "pageup"), "page up", "A screen up", do(moving.page, by=-1), ALWAYS),
        Command((">", "pagedown"), "page down", "A screen down", do(moving.page, by=1), ALWAYS),
        Command(("n",), "next", "To the next violation", do(moving.next_violation, by=1),
                EDIT | HOLD | SOLVE, EDIT, is_useful=offers.has_violations),
        Command(("N",), "previous", "To the previous violation",
                do(moving.next_violation, by=-1), EDIT | HOLD | SOLVE),
        Command(("n",), "next change", "In a proposal: to the next change",
                do(moving.next_change, by=1), REVIEW, REVIEW, is_useful=offers.has_changes),
        Command(("N",), "previous change", "In a proposal: to the previous change",
                do(moving.next_change, by=-1), REVIEW),
        Command(("!", "tab"), "violations", "List the violations and the unmet preferences",
                moving.list_findings, LOOKING),
        Command(("/",), "search", "Search by id, route or stock", moving.search, ALWAYS),
        Command(("f",), "find next", "To the next match", do(moving.next_match, by=1), ALWAYS),
        Command(("F",), "find previous", "To the previous match", do(moving.next_match, by=-1),
                ALWAYS),
        Command(("]",), "next group", "To the next group", do(moving.other_group, by=1), ALWAYS),
        Command(("[",), "previous group", "To the previous group", do(moving.other_group, by=-1),
                ALWAYS),
    ),
    *_section(
        "Look",
        Command(("b",), "groups", "The base: each group's verdict, hours and fairness",
                showing.show_overview, LOOKING),
        Command(("t",), "timeline", "The duties as bars on a 24-hour axis",
                showing.show_timeline, LOOKING),
        Command(("T",), "times", "Show or hide the times in the grid", showing.toggle_times,
                LOOKING),
        Command(("I",), "this cell", "All about this cell, and all of a message that is cut",
                showing.show_cell, LOOKING),
        Command(("w",), "penalty", "Why: the penalty by preference", showing.show_penalty, LOOKING),
        Command(("M",), "measures", "What a crew feels, beside the saved roster",
                showing.show_measures, LOOKING),
        Command(("d",), "compare", "Mark the differences from the saved roster",
                showing.toggle_comparison, EDIT | SOLVE),
        Command(("L",), "rules", "See and change the rules, and try the law",
                rules.show_rules, LOOKING),
        Command(("\\", "ctrl+l"), "redraw", "Draw the screen again, after a stray message",
                showing.repaint, ALWAYS),
        Command(("D",), "theme", "Dark, light, or the terminal's own colours",
                showing.next_theme, LOOKING, words="colors contrast"),
    ),
    *_section(
        "Files and help",
        Command(("s", "ctrl+s"), "save", "Save the roster", filing.save, EDIT | TYPE, EDIT),
        Command(("s", "ctrl+s"), "save", "While a solver runs: save now and when it ends",
                solving.save, SOLVE, SOLVE, is_useful=offers.can_save_run),
        Command(("s", "ctrl+s"), "save", "In a proposal: accept it and save",
                solving.save_proposal, REVIEW),
        Command(("S",), "save as", "Save under another name", filing.save_as),
        Command(("e",), "export", "Export a spreadsheet, a page, a plan by date or calendars",
                exporting.export),
        Command(("=",), "load again", "Load the roster's file again; u undoes that",
                filing.load_again),
        Command((":", "ctrl+p"), "commands", "Find a command by name, or by your own words",
                do(helping.show_palette, how_tos=HOW_TOS), ALWAYS),
        Command(("?", "f1"), "help", "This help", do(helping.show_help, how_tos=HOW_TOS), ALWAYS,
                ALWAYS),
        Command(QUIT, "quit", "Quit. It asks if there is unsaved work", solving.quit_, ALWAYS,
                LOOKING, words="exit close"),
    ),
)
# fmt: on


def commands_for(instance: Instance) -> list[Command]:
    """`COMMANDS`, and one to type each of the instance's types and day codes."""
    typing = [
        Command(
            tuple(dict.fromkeys((key, key.upper()))),
            text,
            f"{text}: {meaning_of(instance.cell(text, 0))}",
            do(editing.type_cell, text=text),
            TYPE,
            TYPE,
            TYPING,
            is_useful=offers.is_unpinned,
        )
        for text, key in _typing_keys(instance).items()
    ]
    split = 1 + next(n for n, command in enumerate(COMMANDS) if command.section == TYPING)
    return [*COMMANDS[:split], *typing, *COMMANDS[split:]]


def _typing_keys(instance: Instance) -> dict[str, str]:
    """Give each type and day code a key. A depot's own take a free letter, or else a digit."""
    labels = instance.labels.values()
    usual = {label.text: key for label in labels if (key := label.pick(USUAL_KEYS, [""]))}
    bound = (key for command in COMMANDS if TYPE in command.modes for key in command.keys)
    taken, keys = {*usual.values(), *map(str.lower, bound)}, {}
    for label in labels:
        letters = (
            c for c in f"{label.text}{label.name}123456789".lower() if c.isascii() and c.isalnum()
        )
        if key := usual.get(label.text) or next((c for c in letters if c not in taken), ""):
            keys[label.text] = key
            taken.add(key)
    return keys
