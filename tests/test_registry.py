"""Finding plugins, sound and broken, and the commands that list them and their rules."""

import json
import sys
import textwrap

import pytest
from click.testing import CliRunner

from ccrp_tui import InputError
from ccrp_tui.cli.root import ccrp
from ccrp_tui.files.rule_sets import load_rules
from ccrp_tui.plugin import Task
from ccrp_tui.registry import installed
from tests.rules.drawing import draw, judge, lay
from tests.support import SAMPLES

PREAMBLE = """
from dataclasses import dataclass
from pathlib import Path
from ccrp_tui.plugin import *

class Lenient(Rule):
    name = "lenient"
    def sentence(self): return "Anything goes."
    def check(self, schedule): return []

def solver(name, **more):
    return Solver(name=name, summary="Does nothing.", run=print, **more)
"""


def hook(name, items):
    return f"@hookimpl\ndef ccrp_{name}(): return {items}\n"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Put a module and the metadata of a package with its entry point on the path."""
    names = []

    def install(name, source):
        (tmp_path / f"{name}.py").write_text(PREAMBLE + textwrap.dedent(source))
        metadata = tmp_path / f"{name}-0.3.dist-info"
        metadata.mkdir()
        (metadata / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {name}\nVersion: 0.3\n")
        (metadata / "entry_points.txt").write_text(f"[ccrp]\n{name} = {name}\n")
        names.append(name)
        monkeypatch.syspath_prepend(tmp_path)
        installed.cache_clear()

    yield install
    for name in names:
        sys.modules.pop(name, None)
    installed.cache_clear()


def run(*args):
    return CliRunner().invoke(ccrp, list(map(str, args)), catch_exceptions=False)


BROKEN = {
    "ModuleNotFoundError": "import no_such_engine",
    "SyntaxError": "def (",
    "SystemExit": "raise SystemExit(3)",
    "ZeroDivisionError": hook("solvers", "1 / 0"),
    "unknown hook 'ccrp_solver'": hook("solver", "[]"),
    "is not a Solver": hook("solvers", "['mine']"),
    "is not an Exporter": hook("exporters", "[print]"),
    "is not a subclass of Rule": hook("rules", "[Lenient()]"),
    "with `sentence` and `check`": hook("rules", "[Preference]"),
    "is not the Path of a rule-set file": hook("rule_sets", "[Path('no-such-set.toml')]"),
    'the name "rest" is taken': "Lenient.name = 'rest'\n" + hook("rules", "[Lenient]"),
    'the name "twin" is taken': hook("solvers", "[solver('twin'), solver('twin')]"),
    "must be a frozen dataclass": "Lenient.max = parameter(COUNT)\n" + hook("rules", "[Lenient]"),
    "must stand at module level": (
        "@hookimpl\ndef ccrp_rules():\n  class Inner(Lenient): pass\n  return [Inner]"
    ),
}


@pytest.mark.parametrize("cause", BROKEN)
def test_a_broken_plugin_gives_one_message_and_the_rest_load(install, cause):
    shipped = installed()
    install("broken", BROKEN[cause])
    install("sound", hook("solvers", "[solver('idle')]"))
    (failure,) = installed().failures
    assert failure.startswith('the plugin "broken"') and cause in failure
    assert installed().rules == shipped.rules
    assert installed().solvers.keys() == {*shipped.solvers, "idle"}


def test_a_plugin_that_fails_half_way_brings_nothing(install):
    install("broken", hook("rules", "[Lenient]") + hook("exporters", "1 / 0"))
    assert "lenient" not in installed().rules
    with pytest.raises(InputError, match="there is no such rule"):
        load_rules({"lenient": True}, None, print)


def test_a_rule_whose_check_fails_has_not_approved(install):
    install("faulty", "Lenient.check = lambda *_: 1 / 0\n" + hook("rules", "[Lenient]"))
    assert judge(lay("RES", 1), {}).legal
    (violation,) = judge(lay("RES", 1), {"lenient": True}).violations
    assert violation.rule == "lenient" and "ZeroDivisionError" in violation.message


def test_a_rule_whose_description_fails_only_checks(install):
    install("faulty", "Lenient.describe = lambda *_: 1 / 0\n" + hook("rules", "[Lenient]"))
    instance, roster = draw(lay("RES", 1), {"lenient": True})
    assert Task(instance, roster, instance.groups).unaimed == ("lenient",)


def test_a_plugin_can_ship_a_rule_set(install, tmp_path):
    (tmp_path / "Tram.toml").write_text('extends = "basic"\nlenient = true')
    sets = hook("rule_sets", "[Path(__file__).with_name('Tram.toml')]")
    install("tram", hook("rules", "[Lenient]") + sets)
    assert {"lenient", "rest"} <= {rule.name for rule in load_rules("tram", None, print)}


@pytest.mark.parametrize(
    ("name", "goal", "message"),
    [
        ("iddle", "solve", 'is not installed; did you mean "idle"?'),
        ("idle", "repair", "cannot repair"),
        ("step", "solve", "cannot solve"),
        ("lame", "solve", "cannot run: install its engine"),
    ],
)
def test_a_solver_that_cannot_do_the_job_is_refused(install, name, goal, message):
    lame, step = "solver('lame', missing='install its engine')", "solver('step', is_part=True)"
    install("several", hook("solvers", f"[solver('idle'), {lame}, {step}]"))
    assert installed().solver("idle", "solve").name == "idle"
    with pytest.raises(InputError) as caught:
        installed().solver(name, goal)
    assert message in str(caught.value)


def test_plugins_lists_what_each_brings(install):
    solvers = hook("solvers", "[solver('idle', missing='install its engine')]")
    exporters = hook("exporters", "[Exporter(ending='.txt', summary='Plain text.', render=bytes)]")
    install("extra", hook("rules", "[Lenient]") + solvers + exporters)
    install("unmarked", "def ccrp_rules(): return [Lenient]")
    install("broken", "1 / 0")
    result = run("plugins")
    assert result.exit_code == 0
    assert (
        "rule sets: basic, comfort, de-arbzg, eu-2003-88, gb-rail, nl-atw, ns-2006" in result.stdout
    )
    assert result.stdout.endswith(
        "extra (extra 0.3)\n"
        "    rules: lenient\n"
        "    solver idle: Does nothing. Cannot run: install its engine.\n"
        "    exporter .txt: Plain text.\n"
        "unmarked (unmarked 0.3)\n"
        "    brings nothing; are its hooks marked with @hookimpl?\n"
    )
    assert result.stderr.count("warning:") == 1


def test_json_stays_clean_beside_noisy_and_broken_plugins(install):
    install("noisy", "print('hello')\n" + hook("rules", "[Lenient]"))
    install("broken", "1 / 0")
    document = json.loads(run("plugins", "--json").stdout)
    assert document["plugins"][-1] == {
        "name": "noisy",
        "package": "noisy",
        "version": "0.3",
        "brings": {"rules": ["lenient"]},
    }
    assert len(document["failures"]) == 1


def test_rules_shows_sentences_and_parameters_under_two_headings(tmp_path):
    path = tmp_path / "own.toml"
    path.write_text('extends = "basic"\nrest = { min = "11:30", weight = 5 }')
    hard, preferences = run("rules", "--rules", path).stdout.split("\nPreferences\n")
    assert 'of = ["E", "L", "N", "RES"], min = 1, max = 6' in hard
    assert "there is 11h30 of rest. Each violation costs 5." in preferences
    assert 'weight = 5, min = "11:30"' in preferences


@pytest.mark.parametrize(("sample", "is_shared"), [("tiny.toml", False), ("base.toml", True)])
def test_rules_lists_those_that_apply_to_an_instance(sample, is_shared):
    document = json.loads(run("rules", SAMPLES / sample, "--json").stdout)
    rules = {rule["rule"]: rule for rule in document["rules"]}
    assert document["name"] == "ns-2006"
    assert rules["week-hours"]["parameters"] == {"max": "45:00", "reserve": "08:00"}
    assert rules["week-hours"]["hard"] and not rules["heavy-week"]["hard"]
    assert ("fairness" in rules) == is_shared
