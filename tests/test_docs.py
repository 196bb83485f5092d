"""What the docs tell a user to do works, and their links lead somewhere.

A page is followed from top to bottom, in one folder. Its steps are of two kinds:

- A `console` block has commands, each with lines that it prints; `...` stands for any text.
- "Open `ccrp FILE`." and a table whose first column is "Press" make a visit to the app. Whatever
  the second column puts in quotation marks must then be on the screen.
"""

import re
import shlex
import shutil

import click
import pytest

from ccrp_tui.cli import root
from ccrp_tui.model import limits
from tests.app.driving import opened
from tests.app.forms import flat
from tests.support import ROOT, SAMPLES, ccrp

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]

STEP = re.compile(
    r"```console\n(?P<commands>(?s:.*?))```"
    r"|Open `ccrp (?P<file>\S+)`\.\n\n\| Press \|.*\n.*\n(?P<rows>(?:\|.*\n)+)"
)
WORK = {
    "solve": ["--work", 3, "--solver", "anneal"],
    "improve": ["--work", 1],
    "size": ["--work", 1],
}
"""A fixed amount of work stands in for the ten seconds or more that a user would wait."""
KEYS = {
    "Enter": "enter",
    "Esc": "escape",
    "Space": "space",
    "Backspace": "backspace",
    "↓": "down",
    "→": "right",
}
OPTIMISING_KEYS = ("o", "O")


def text_of(page):
    return page.read_text(encoding="utf-8")


def run_commands(block):
    for step in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        command, *shown = step.splitlines()
        program, *arguments = shlex.split(command, comments=True)
        assert program == "ccrp"
        done = ccrp(*arguments, *(WORK.get(arguments[0], [])))
        is_illegal = any("NOT LEGAL" in line for line in shown)
        assert done.returncode == is_illegal, (command, done.stdout, done.stderr)
        for line in shown:
            pattern = ".*".join(map(re.escape, line.strip().split("...")))
            assert re.search(pattern, done.stdout + done.stderr), (command, line, done.stdout)


async def visit_app(file, rows):
    async with opened(file) as user:
        for row in rows.splitlines():
            keys, effect = row.strip("|").split("|")
            for key in re.findall(r"`(.+?)`", keys):
                await enter(user, key)
            for quotation in re.findall(r'"(.+?)"', effect):
                assert quotation in flat(user), (row, user.screen())
        assert user.has_quit, user.screen()


async def enter(user, key):
    """Press a named key or type a text, and wait for the solver that it may start."""
    user.desk.settings.seconds = 100
    if key in KEYS:
        await user.press(KEYS[key])
    else:
        await user.type(key)
    if user.desk.run is None:
        return
    if key in OPTIMISING_KEYS:
        await user.until(lambda: user.desk.run is None or (user.desk.best and is_solved(user)))
        await user.press("escape")
    await user.solved()
    assert is_solved(user), user.screen()


def is_solved(user):
    """Whether the grids are legal; no solver aims at the changeover."""
    return all(group.legal for group in user.desk.now.verdict.groups.values())


@pytest.mark.parametrize(
    "page", [page for page in PAGES if STEP.search(text_of(page))], ids=lambda page: page.name
)
async def test_a_page_can_be_followed_and_gives_what_it_shows(page, tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("ccrp_tui.app.state.recovery.user_state_path", tmp_path.joinpath)
    steps = list(STEP.finditer(text_of(page)))
    assert sum(1 for step in steps if step["file"]) == text_of(page).count("| Press |")
    for step in steps:
        if step["commands"]:
            run_commands(step["commands"])
        else:
            await visit_app(step["file"], step["rows"])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for target in re.findall(r"\]\((?!https?:)([^)]+)\)", text_of(page)):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(path), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
            assert anchor in slugs, target


def test_every_command_and_flag_is_in_the_manual():
    manual = "".join(map(text_of, PAGES))
    context = click.Context(root.ccrp)
    for name in root.ccrp.list_commands(context):
        assert re.search(rf"ccrp \[?{name}\b", manual), name
        parameters = root.ccrp.get_command(context, name).params
        flags = {flag for parameter in parameters for flag in parameter.opts if flag[0] == "-"}
        assert flags <= set(re.findall(r"(?<![\w-])--?[a-z-]+", manual)), name


def test_the_manual_states_every_limit():
    pages = [ROOT / "docs" / name for name in ("limits.md", "commands.md", "periods.md")]
    stated = re.findall(r"\d+(?:,\d+)*(?: MB)?", "".join(map(text_of, pages)))
    largest = {name: f"{most:,}" for name, most in vars(limits).items() if name.startswith("MOST_")}
    largest["MOST_BYTES"] = f"{limits.MOST_BYTES // 2**20} MB"
    assert {name: most for name, most in largest.items() if most not in stated} == {}
