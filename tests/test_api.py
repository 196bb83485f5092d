"""The public Python API, and the pages that describe it."""

import re
import shutil

import pytest

import ccrp_tui
import ccrp_tui.plugin
from tests.support import ROOT, SAMPLES


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_example_runs_and_saves_a_legal_roster(tmp_path, monkeypatch, capsys):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    (example,) = re.findall(r"```python\n(.*?)```", page("python.md"), re.DOTALL)
    exec(example, {})
    instance = ccrp_tui.load_instance("samples/group.toml")
    verdict = ccrp_tui.check(instance, ccrp_tui.load_roster("best.roster.toml", instance))
    assert verdict.legal
    assert f"Saved, with a penalty of {verdict.penalty}\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("module", "name"), [(ccrp_tui, "python.md"), (ccrp_tui.plugin, "plugins.md")]
)
def test_every_public_name_exists_and_is_documented(module, name):
    documented = set(re.findall(r"`@?(\w+)", page(name)))
    assert {public for public in documented if hasattr(module, public)} >= set(module.__all__)


def test_other_names_are_not_offered():
    with pytest.raises(AttributeError):
        ccrp_tui.build_instance  # noqa: B018


def test_bad_input_raises_one_error_with_every_fault(tmp_path):
    path = tmp_path / "depot.toml"
    path.write_text('rules = "basics"\nduties = []\ngroups = [{ name = "A", weeks = 0 }]')
    with pytest.raises(ccrp_tui.InputError) as caught:
        ccrp_tui.load_instance(path)
    assert [problem.file for problem in caught.value.problems] == [str(path)] * 2


def test_a_roster_of_another_instance_is_refused():
    tiny, group = (ccrp_tui.load_instance(SAMPLES / name) for name in ("tiny.toml", "group.toml"))
    with pytest.raises(ccrp_tui.InputError, match="not the instance's"):
        ccrp_tui.check(tiny, ccrp_tui.Roster.empty(group))
