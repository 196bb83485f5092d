"""The annealer's running costs against the validator's."""

from random import Random

import pytest

from ccrp_anneal.chain import Chain
from ccrp_anneal.construction import initial_solution
from ccrp_anneal.engine import Engine
from ccrp_anneal.kernel.penalties import HARD
from ccrp_anneal.kernel.state import AnnealParams
from ccrp_anneal.tables.encoding import Encoding
from ccrp_tui import Grid, Roster, check, load_instance
from ccrp_tui.model.allocation import Allocation
from ccrp_tui.model.task import Task
from tests.rules import chance
from tests.rules.drawing import draw
from tests.solvers.test_long_duties import BY_SIZE, STRETCH_RULES, long_duty_words
from tests.solvers.tiny import any_depot, tiny
from tests.support import DATA, ROOT, SAMPLES, duty, make_instance
from tests.test_layers import imports

INSTANCES = {
    "one week": lambda: make_instance([duty("a", "Mon-Wed", "22:00-06:00")], {"weeks": 1}),
    "no duties": lambda: make_instance([], {"weeks": 2}),
    "two weeks": lambda: tiny(3),
    "twenty weeks": lambda: load_instance(DATA / "group-D.toml"),
    "other rules": lambda: load_instance(DATA / "group-L2.toml", rules="basic"),
    "a base": lambda: load_instance(SAMPLES / "base.toml"),
    "day codes of each group's own": lambda: load_instance(DATA / "own-code-base.toml"),
    "the law": lambda: load_instance(DATA / "group-L2.toml", rules="ns-2006,nl-atw,eu-2003-88"),
    "fatigue": lambda: load_instance(DATA / "group-A.toml", rules="gb-rail"),
}


@pytest.fixture(scope="module")
def compiled():
    engine = Engine()
    engine.compile()
    assert engine.is_compiled, engine.problem
    return engine


def chain_for(instance, engine):
    task = Task(instance, Roster.empty(instance), instance.groups, "repair")
    encoding = Encoding(task)
    tokens = encoding.tokens_of(initial_solution(task, task.roster))
    chain = Chain(engine, encoding.tables({}), seed=1, number=0)
    chain.load(tuple(range(len(instance.groups))), tokens)
    return chain, encoding


def params_for(instance, temperature):
    weights = {"min_hard_weight": 0.5, "max_hard_weight": 0.5}
    return AnnealParams(temperature, exchanges_duties=instance.is_shared, **weights)


@pytest.mark.parametrize("name", INSTANCES)
def test_costs_kept_move_by_move_are_the_validators(name, compiled):
    assert_costs_are_the_validators(INSTANCES[name](), compiled, 300)


@pytest.mark.parametrize(("weeks", "groups"), [(1, "G"), (2, "G"), (6, "G"), (3, "AB")])
def test_so_they_are_with_any_rules_in_any_depot(weeks, groups, compiled):
    for seed in range(40):
        assert_costs_are_the_validators(any_depot(seed, weeks, groups), compiled, 10)


@pytest.mark.parametrize("rule", STRETCH_RULES)
def test_so_they_are_where_duties_outlast_the_next_days_work(rule, compiled):
    for random in map(Random, range(25)):
        settings = chance.parameters(random, rule) | BY_SIZE
        instance, _ = draw(long_duty_words(random), {rule: settings, "classes": chance.CLASSES})
        assert_costs_are_the_validators(instance, compiled, 2)


def assert_costs_are_the_validators(instance, compiled, batches):
    chain, encoding = chain_for(instance, compiled)
    for temperature in (20.0, 5.0, 1.0, 0.5, 0.3) * 3:
        chain.anneal(batches, params_for(instance, temperature))
        texts = iter(encoding.cells[token].text for token in chain.tokens)
        roster = Roster(
            {g.name: Grid(tuple(next(texts) for _ in range(g.size))) for g in instance.groups}
        )
        assert not Allocation(instance, roster).loose
        costs = chain.state.groups.cost.tolist()
        for cost, verdict in zip(costs, check(instance, roster).groups.values(), strict=True):
            assert (cost < HARD, cost % HARD) == (verdict.legal, verdict.penalty)


@pytest.mark.parametrize("name", ["twenty weeks", "the law", "day codes of each group's own"])
def test_the_interpreted_kernel_makes_the_same_moves(name, compiled):
    """Interpreted code also tests each index against its array's length."""
    instance, grids = INSTANCES[name](), []
    for engine in (compiled, Engine()):
        chain, _ = chain_for(instance, engine)
        first = chain.tokens.tolist()
        chain.anneal(5, params_for(instance, 1.0))
        grids.append(chain.tokens.tolist())
    assert grids[0] == grids[1] != first


@pytest.mark.parametrize("package", ["ccrp_anneal.kernel", "ccrp_cbc.cycles.kernel"])
def test_a_kernel_takes_nothing_from_files_that_do_not_renew_its_cache(package):
    folder = ROOT / "plugins" / package.replace(".", "/")
    allowed = (f"{package}.", "ccrp_tui.compiling.", "ccrp_tui.encoding.arrays.")
    paths = folder.glob("*.py")
    ours = {name for path in paths for name in imports(path) if name.startswith("ccrp_")}
    assert ours
    assert [name for name in ours if not name.startswith(allowed)] == []
