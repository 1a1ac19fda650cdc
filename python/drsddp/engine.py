"""The engine, for any multistage linear problem. It minimises; to maximise, negate the costs.

    problem = Problem({"stock": 0})
    for price, demands in [(3, [0]), (5, [10, 40])]:
        stage = problem.add_stage()
        bought = stage.variable("bought", upper=100, cost=price)
        stock = stage.state("stock", upper=100)
        stage.constraint(stock == stage.incoming("stock") + bought - stage.noise("demand", demands))
    policy = problem.train(radius=0.1)
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from . import _core
from ._arguments import integer, named_numbers, number, text, wrong_type
from ._errors import InputError
from ._expressions import Constraint, Expression, Symbol
from ._listener import Callback, Listener
from ._results import Shown, frame_of

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["Constraint", "Expression", "Policy", "Problem", "Stage"]

_STAGE_COLUMNS = ("stage_cost", "discount_factor")
_OWN_COLUMNS = ("sequence", "step", *_STAGE_COLUMNS)


class Stage(Shown):
    """One period, from `Problem.add_stage`. Its outcome is seen before its variables are chosen."""

    def __init__(self, name: str, states: list[str], probabilities: list[float] | None,
                 discount: float) -> None:
        self._name = name
        self._states = states
        self._probabilities = probabilities
        self._discount = discount
        self._variables: dict[str, dict[str, Any]] = {}
        self._noise: dict[str, list[float]] = {}
        self._constraints: list[dict[str, Any]] = []

    def variable(self, name: str, *, lower: float = 0, upper: float = math.inf,
                 cost: float = 0) -> Expression:
        """A decision. Its own bounds or the constraints must bound it, as valid cuts need."""
        self._require(name not in self._states, f"{name!r} is a state. Add it with state()")
        return self._add_variable(name, lower, upper, cost)

    def state(self, name: str, *, lower: float = 0, upper: float = math.inf,
              cost: float = 0) -> Expression:
        """The variable that holds a state at the end of the stage. Its bounds must be finite."""
        self._position_of(name)
        return self._add_variable(name, lower, upper, cost)

    def incoming(self, name: str) -> Expression:
        """A state at the start of the stage."""
        return self._symbol("incoming", self._position_of(name), f"incoming {name}")

    def noise(self, name: str, values: Iterable[float]) -> Expression:
        """A random number, with a value for each of the stage's outcomes.

        A stage's noises move together: outcome k has the k-th value of every one.
        """
        self._check_new(name)
        by_outcome = [number(f"a value of {name!r}", value) for value in values]
        outcomes = self._outcome_count() if self._noise or self._probabilities else len(by_outcome)
        self._require(len(by_outcome) == outcomes > 0,
                      f"{name!r} has {len(by_outcome)} values. Give one for each outcome"
                      + (f": {outcomes}" if outcomes else ""))
        self._noise[name] = by_outcome
        return self._symbol("noise", len(self._noise) - 1, name)

    def constraint(self, constraint: Constraint, name: str | None = None) -> None:
        """Adds a comparison of expressions. `name` explains an infeasible stage."""
        if not isinstance(constraint, Constraint):
            raise wrong_type("constraint", "a comparison of expressions", constraint)
        name = f"constraint {len(self._constraints) + 1}" if name is None else text("name", name)
        terms: dict[str, dict[int, float]] = {"variables": {}, "incoming": {}, "noise": {}}
        for symbol, coefficient in constraint._terms.items():
            self._require(symbol.stage is self, f"{name} uses {symbol.name!r} of another stage. "
                          "Carry it forward as a state, and use incoming()")
            if coefficient != 0:
                terms[symbol.kind][symbol.index] = coefficient
        self._constraints.append({"name": f"{name} ({self._name})", "lower": constraint._lower,
                                  "upper": constraint._upper, **terms})

    def _require(self, holds: bool, fault: str) -> None:
        if not holds:
            raise InputError([f"{self._name}: {fault}."])

    def _check_new(self, name: str) -> None:
        taken = text("name", name) in self._variables or name in self._noise or name in _OWN_COLUMNS
        self._require(not taken, f"the name {name!r} is taken. Choose another")

    def _position_of(self, state: str) -> int:
        self._require(state in self._states,
                      f"{state!r} is not a state. Give it an initial value in Problem()")
        return self._states.index(state)

    def _symbol(self, kind: str, index: int, name: str) -> Expression:
        return Expression({Symbol(self, kind, index, name): 1.0})

    def _add_variable(self, name: str, lower: float, upper: float, cost: float) -> Expression:
        self._check_new(name)
        self._variables[name] = {"name": f"{name} ({self._name})", "lower": number("lower", lower),
                                 "upper": number("upper", upper), "cost": number("cost", cost)}
        return self._symbol("variables", len(self._variables) - 1, name)

    def _outcome_count(self) -> int:
        if self._probabilities:
            return len(self._probabilities)
        return max(map(len, self._noise.values()), default=1)

    def _record(self) -> dict[str, Any]:
        for state in self._states:
            self._require(state in self._variables, f"nothing holds {state!r} at the end of the "
                          f"stage. Add state({state!r}, ...)")
        count = self._outcome_count()
        probabilities = [1 / count] * count if self._probabilities is None else self._probabilities
        return {"name": self._name, "discount": self._discount,
                "variables": list(self._variables.values()), "constraints": self._constraints,
                "outgoing_state": [list(self._variables).index(state) for state in self._states],
                "outcomes": [{"name": f"outcome {k + 1}", "probability": probability,
                              "noise": [values[k] for values in self._noise.values()]}
                             for k, probability in enumerate(probabilities)]}

    def _facts(self) -> list[tuple[str, str]]:
        return [("Name", self._name), ("Variables", str(len(self._variables))),
                ("Constraints", str(len(self._constraints))),
                ("Outcomes", str(self._outcome_count()))]


class Problem(Shown):
    """Stages that are linked by states. `initial_state` names each state and gives its start.

    If `cyclic`, the first stage follows the last for ever, and some discount must be below 1.
    """

    def __init__(self, initial_state: Mapping[str, float], *, cyclic: bool = False) -> None:
        self._initial_state = dict(named_numbers("initial_state", initial_state))
        self._cyclic = bool(cyclic)
        self._stages: list[Stage] = []
        self._policy: Policy | None = None

    def add_stage(self, name: str | None = None, *, probabilities: Iterable[float] | None = None,
                  discount: float = 1) -> Stage:
        """Appends a stage. Its outcomes are drawn independently of earlier ones.

        `probabilities` are their nominal ones, by default equal. `discount` is what a unit of
        cost in the next stage counts in this one.
        """
        weights = None if probabilities is None else [number("a probability", each)
                                                      for each in probabilities]
        name = f"stage {len(self._stages) + 1}" if name is None else text("name", name)
        self._stages.append(Stage(name, list(self._initial_state), weights,
                                  number("discount", discount)))
        return self._stages[-1]

    def train(self, *, measure: str = "euclidean", radius: float | Iterable[float] | None = None,
              weight: float | None = None, tail: float | None = None, iterations: int = 100,
              time_limit: float | None = None, gap: float | None = None, seed: int = 1,
              threads: int = 0, resume: bool = False, quiet: bool = False,
              callback: Callback | None = None) -> Policy:
        """Trains a policy. The keywords mean what a config's do under `risk` and `training`.

        `radius` is one number, by default 0, or one for each stage. `resume` goes on from
        `policy()`, which Ctrl-C or an exception from `callback` also leaves.
        """
        radii: list[object] = list(radius) if isinstance(radius, Iterable) else [radius]
        if not radii:
            raise InputError(["radius: the list is empty. Give one number, or one for each stage."])
        settings = {
            "risk": [{"measure": text("measure", measure), "radius": _size("radius", each),
                      "weight": _size("weight", weight), "tail": _size("tail", tail)}
                     for each in radii],
            "iterations": integer("iterations", iterations, 1), "gap": _size("gap", gap),
            "time_limit": _size("time_limit", time_limit), "seed": integer("seed", seed, 0),
            "threads": integer("threads", threads, 0)}
        record = {"state_names": list(self._initial_state), "cyclic": self._cyclic,
                  "initial_state": list(self._initial_state.values()),
                  "stages": [stage._record() for stage in self._stages]}
        names = [(list(stage._variables), list(stage._noise)) for stage in self._stages]
        start = self._policy._trained if resume and self._policy else None
        made: list[Policy] = []

        def keep(trained: _core.Trained) -> None:
            made.append(Policy(trained, list(self._initial_state), names))
            self._policy = made[0]

        with Listener(callback, quiet) as listener:
            _core.train_problem(record, settings, start, keep, listener)
        return made[0]

    def policy(self) -> Policy:
        """The policy of the last training, even if that was interrupted."""
        if self._policy is None:
            raise InputError(["There is no policy yet. Call train() first."])
        return self._policy

    def _facts(self) -> list[tuple[str, str]]:
        return [("Stages", f"{len(self._stages)}{', in a cycle' * self._cyclic}"),
                ("States", ", ".join(self._initial_state))]


class Policy(Shown):
    """What `Problem.train` gives. Later changes to the problem do not touch it.

    `lower_bound` is on the robust optimum, and `gap_estimate` estimates how far below it lies.
    Methods take the `state` at the start of `step`, by name. In step 1 whatever is left out is
    the initial state. Costs are in that step's money.
    """

    def __init__(self, trained: _core.Trained, states: list[str],
                 names: list[tuple[list[str], list[str]]]) -> None:
        self._trained = trained
        self._states = states
        self._noise_names = [noise for _, noise in names]
        self._columns = [[*_STAGE_COLUMNS, *variables, *noise] for variables, noise in names]
        self.lower_bound, self._bounds, self.stop_reason, self.gap_estimate = trained.summary()
        self.iterations = len(self._bounds)

    @property
    def log(self) -> DataFrame:
        """The `lower_bound` after each `iteration`."""
        return frame_of({"iteration": list(range(1, self.iterations + 1)),
                         "lower_bound": self._bounds})

    def certify_upper_bound(self, *, points: int = 300) -> float:
        """An upper bound on the robust optimum, from so many points a stage. Not for a cycle."""
        with Listener() as listener:
            return self._trained.upper_bound(integer("points", points, 1), listener)

    def cost_to_go(self, state: Mapping[str, float] | None = None, *, step: int = 1) -> float:
        """A lower bound on the risk-adjusted cost from `step` on, before its outcome is seen."""
        return self._value(state, step)[0]

    def slopes(self, state: Mapping[str, float] | None = None, *,
               step: int = 1) -> dict[str, float]:
        """The rise in `cost_to_go` per extra unit of each state."""
        return dict(zip(self._states, self._value(state, step)[1]))

    def decide(self, state: Mapping[str, float] | None = None,
               noise: Mapping[str, float] | None = None, *, step: int = 1) -> dict[str, float]:
        """The step's variables, noise and `stage_cost`. The noise need not be an outcome's."""
        stage = (integer("step", step) - 1) % len(self._columns)
        with Listener() as listener:
            row = self._trained.decide(integer("step", step), named_numbers("state", state),
                                       named_numbers("noise", noise), self._noise_names[stage],
                                       listener)
        decided = dict(zip(self._columns[stage], row))
        del decided["discount_factor"]
        return decided

    def simulate(self, sequences: int = 100, *, steps: int | None = None, seed: int = 1,
                 callback: Callback | None = None) -> DataFrame:
        """A row for each `sequence` and `step`, with outcomes drawn at their nominal probabilities.

        The other columns are `stage_cost`, `discount_factor`, and every variable and noise.
        `steps` is by default the number of stages, which only a cycle can exceed.
        """
        steps = len(self._columns) if steps is None else integer("steps", steps, 1)
        with Listener(callback) as listener:
            rows = self._trained.simulate(integer("sequences", sequences, 1), steps,
                                          integer("seed", seed, 0), listener)
        columns: dict[str, list[Any]] = {"sequence": [1 + i // steps for i in range(len(rows))],
                                         "step": [1 + i % steps for i in range(len(rows))]}
        for step in range(steps):
            for name, cells in zip(self._columns[step % len(self._columns)],
                                   zip(*rows[step::steps])):
                if name not in columns:
                    columns[name] = [math.nan] * len(rows)
                columns[name][step::steps] = cells
        return frame_of(columns)

    def _value(self, state: Mapping[str, float] | None, step: int) -> tuple[float, list[float]]:
        with Listener() as listener:
            return self._trained.cost_to_go(integer("step", step), named_numbers("state", state),
                                            listener)

    def _facts(self) -> list[tuple[str, str]]:
        gap = [] if self.gap_estimate is None else [("Gap estimate", f"{self.gap_estimate:.3g}")]
        return [("Lower bound", f"{self.lower_bound:,.10g}"), *gap,
                ("Iterations", f"{self.iterations} (stop reason: {self.stop_reason})")]


def _size(name: str, value: object) -> float | None:
    if value is None:
        return None
    size = number(name, value)
    if not 0 <= size < math.inf:
        raise InputError([f"{name}: {size} is not allowed. Give a finite number, 0 or more."])
    return size
