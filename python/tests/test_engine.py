"""The engine, on published problems and on ones worked by hand."""

import json
import math
from collections import defaultdict
from typing import Any

import numpy as np
import pytest
from pytest import approx

import drsddp
from cases import shared_data
from drsddp.engine import Problem, Stage


def add_subproblem(stage: Stage, source: Any, outcomes: Any, limit: float) -> int:
    """From StochOptFormat, with `limit` for each missing bound. Returns the objective's sign."""
    model = source["subproblem"]
    sign = 1 if model["objective"]["sense"] == "min" else -1

    def terms(function: Any) -> list[tuple[str, float]]:
        if function["type"] == "Variable":
            return [(function["name"], 1)]
        return [(term["variable"], term["coefficient"]) for term in function["terms"]]

    def limits(row: Any) -> tuple[float, float]:
        given, shift = row["set"], row["function"].get("constant", 0)
        return (given.get("lower", given.get("value", -math.inf)) - shift,
                given.get("upper", given.get("value", math.inf)) - shift)

    costs = dict(terms(model["objective"]["function"]))
    bounds: dict[str, tuple[float, float]] = defaultdict(lambda: (-limit, limit))
    for row in model["constraints"]:
        if row["function"]["type"] == "Variable":
            (lower, upper), name = limits(row), row["function"]["name"]
            bounds[name] = max(bounds[name][0], lower), min(bounds[name][1], upper)
    symbols = {name: stage.noise(name, [outcome["support"][name] for outcome in outcomes])
               for name in source.get("random_variables", [])}
    states = source["state_variables"]
    symbols.update({pair["in"]: stage.incoming(state) for state, pair in states.items()})
    assert not any(costs.get(name) for name in symbols)
    held = {pair["out"]: state for state, pair in states.items()}
    for name in (each["name"] for each in model["variables"] if each["name"] not in symbols):
        add = stage.state if name in held else stage.variable
        symbols[name] = add(held.get(name, name), lower=bounds[name][0], upper=bounds[name][1],
                            cost=sign * costs.get(name, 0))
    for row in model["constraints"]:
        total: Any = sum(factor * symbols[name] for name, factor in terms(row["function"]))
        lower, upper = limits(row)
        if lower > -math.inf:
            stage.constraint(total >= lower)
        if upper < math.inf:
            stage.constraint(total <= upper)
    return sign


@pytest.mark.parametrize("name, radius, optimum", [
    ("news_vendor", 0, "5.0000"), ("electric", 0, "381.8533"), ("hydro_thermal", 0, "8333.3333"),
    ("prob52_3stages", 0, "406712.49"), ("hydro_valley", 0, "838.33"),
    ("hydro_valley", 1 / 6, "836.695"), ("hydro_valley", math.sqrt(2 / 3) - 1e-6, "835.0")])
def test_published_optima(name: str, radius: float, optimum: str) -> None:
    source = json.loads((shared_data("small-problems") / f"{name}.sof.json").read_bytes())
    problem = Problem(source["root"]["state_variables"])
    node = source["root"]
    while node.get("successors"):
        following, = node["successors"]
        node = source["nodes"][following]
        outcomes = node.get("realizations", [{"probability": 1}])
        stage = problem.add_stage(probabilities=[each["probability"] for each in outcomes])
        sign = add_subproblem(stage, source["subproblems"][node["subproblem"]], outcomes, 1e5)
    found = sign * problem.train(radius=radius, threads=1).lower_bound
    assert f"{found:.{len(optimum.split('.')[1])}f}" == optimum


def inventory() -> Problem:
    """Derived in examples/inventory: with weight p on high demand, min(30 + 150 p, 130)."""
    problem = Problem({"stock": 0})
    for price, holding, demands in [(3, 0, [0]), (5, 1, np.array([10, 40]))]:
        stage = problem.add_stage()
        bought = stage.variable("bought", upper=100, cost=price)
        stock = stage.state("stock", upper=100, cost=holding)
        stage.constraint(np.float64(2) * (stock - bought) / 2 + 1
                         == 1 - (stage.noise("demand", demands) - stage.incoming("stock")))
    return problem


@pytest.mark.parametrize("risk, weight_of_high", [
    ({}, 0.5), ({"radius": 0.1}, 0.5 + 0.1 / math.sqrt(2)), ({"radius": [0.1, 0]}, 0.5),
    ({"measure": "total-variation", "radius": 0.1}, 0.6),
    ({"measure": "wasserstein", "radius": 0.05}, 0.55),
    ({"measure": "cvar", "weight": 0.3, "tail": 0.5}, 0.65), ({"measure": "worst-case"}, 1)])
def test_every_ambiguity_set(risk: dict[str, Any], weight_of_high: float) -> None:
    policy = inventory().train(iterations=20, **risk)
    assert policy.lower_bound == approx(min(30 + 150 * weight_of_high, 130))
    assert policy.certify_upper_bound() == approx(policy.lower_bound)


def test_a_policy_answers_after_its_problem_has_changed_and_gone() -> None:
    problem = inventory()
    policy = problem.train(iterations=20)
    problem.add_stage()
    del problem
    assert policy.decide() == approx({"stage_cost": 30, "bought": 10, "stock": 10, "demand": 0})
    assert policy.decide({"stock": 20}, {"demand": 27}, step=2)["bought"] == approx(7)
    assert policy.cost_to_go({"stock": 20}, step=2) == approx((10 + 5 * 20) / 2)
    assert policy.slopes({"stock": 20}, step=2) == approx({"stock": (1 - 5) / 2})
    rows = policy.simulate(50)
    assert set(rows.groupby("sequence")["stage_cost"].sum().round(6)) == {30, 180}
    assert set(rows[rows["step"] == 2]["demand"]) == {10, 40}
    with pytest.raises(drsddp.InputError, match="'demand' is missing"):
        policy.decide({"stock": 20}, step=2)


def test_a_cycle_costs_its_geometric_series() -> None:
    problem = Problem({"stock": 0}, cyclic=True)
    stage = problem.add_stage(discount=0.5)
    stage.constraint(stage.state("stock", upper=1) + stage.noise("demand", [1, 3])
                     == stage.incoming("stock") + stage.variable("bought", cost=7))
    policy = problem.train()
    assert policy.lower_bound == approx(7 * 2 / (1 - 0.5))
    assert list(policy.simulate(1, steps=3)["discount_factor"]) == [1, 0.5, 0.25]


def test_an_interrupted_training_is_kept_and_resumes_only_the_same_problem() -> None:
    def interrupt(progress: drsddp.Progress) -> None:
        raise KeyboardInterrupt

    problem = inventory()
    with pytest.raises(KeyboardInterrupt):
        problem.train(radius=0.3, callback=interrupt)
    assert (problem.policy().iterations, problem.policy().stop_reason) == (1, "interrupted")
    with pytest.raises(drsddp.InputError, match="another problem or ambiguity set"):
        problem.train(radius=0.1, resume=True)
    seen: list[drsddp.Progress] = []
    assert problem.train(radius=0.3, resume=True, callback=seen.append).lower_bound == approx(130)
    assert seen[0].done == 2


def test_what_is_unbounded_or_infeasible_is_named() -> None:
    problem = inventory()
    stage = problem.add_stage("last")
    stage.state("stock", upper=1)
    waste = stage.variable("waste", cost=1)
    with pytest.raises(drsddp.InputError, match=r"'waste \(last\)'.*Give it finite bounds"):
        problem.train()
    stage.constraint(waste <= 5, "the bin")
    stage.constraint(waste >= stage.noise("litter", [6]), "tidiness")
    with pytest.raises(drsddp.SolveError, match=r"(the bin|tidiness) \(last\) is missed by 1"):
        problem.train()
    problem = Problem({"stock": 0})
    problem.add_stage().state("stock")
    with pytest.raises(drsddp.InputError, match=r"'stock \(stage 1\)'.*finite bounds"):
        problem.train()


@pytest.mark.parametrize("slip, message", [
    ("stage.constraint(0 <= x <= 1)", "as two"), ("x * x", "linear"), ("x + 'a'", "a number"),
    ("x * math.nan", "finite"), ("stage.constraint(True)", "comparison"),
    ("problem.add_stage().constraint(x <= 1)", "another stage"), ("stage.state('x')", "taken"),
    ("stage.incoming('y')", "not a state"), ("stage.noise('a', [])", "0 values"),
    ("stage.noise('a', [1]); stage.noise('b', [1, 2])", "2 values"),
    ("stage.noise('a', [math.nan]); problem.train()", "finite"),
    ("stage.variable('y', upper=math.nan); problem.train()", "bounds"),
    ("problem.add_stage(); problem.train()", "nothing holds 'x'"),
    ("problem.add_stage(probabilities=[]).state('x', upper=1); problem.train()", "one outcome"),
    ("problem.add_stage(probabilities=[2]).state('x', upper=1); problem.train()", "sum to 1"),
    ("Problem({}).train()", "at least one stage"), ("problem.policy()", "no policy"),
    ("problem.train(measure='cvar', radius=1)", "no effect"),
    ("problem.train(measure='cvar')", "needs it"), ("problem.train(measure='cvr')", "'cvar'"),
    ("problem.train(radius=math.nan)", "radius"), ("problem.train(radius=[0, 0])", "per stage"),
    ("problem.train(iterations=0)", "1 or more"), ("problem.train().decide(step=2)", "no step 2"),
    ("problem.train().cost_to_go({'x': 2})", "from 0 to 1"),
    ("problem.train().simulate(steps=2)", "more steps")])
def test_slips_are_refused(slip: str, message: str) -> None:
    problem = Problem({"x": 0})
    stage = problem.add_stage()
    names = {"problem": problem, "stage": stage, "x": stage.state("x", upper=1)}
    with pytest.raises((TypeError, ValueError), match=message):
        exec(slip, {**globals(), **names})
