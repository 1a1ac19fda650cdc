"""Plots of results. Each draws on the matplotlib axes `ax`, or on new ones, and returns them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from . import engine
from ._arguments import wrong_type
from ._policy import Policy
from ._results import Outlook, Tables, Tuning

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

__all__ = ["convergence", "cost_by_radius", "storage", "water_values"]


def storage(simulation: Tables, reservoir: str | None = None, *, ax: Axes | None = None) -> Axes:
    """A fan of the stored energy in `Study.simulate`'s sequences, or of one reservoir's storage."""
    # The table by step is named after the calendar.
    names = [name for name in _tables(simulation) if name.endswith("ly_summary")]
    if not names:
        raise ValueError("storage() draws the result of Study.simulate")
    spread = simulation[names[0]]
    if reservoir is None:
        rows = spread[spread["quantity"] == "stored_gwh"]
        label = "Stored energy (GWh)"
    else:
        lakes = spread[spread["quantity"].str.startswith("storage_")]
        rows = lakes[lakes["name"] == reservoir]
        if rows.empty:
            raise ValueError(f"there is no reservoir {reservoir!r}, only "
                             + ", ".join(lakes["name"].unique()))
        label = f"{reservoir} ({'GWh' if rows['quantity'].iloc[0].endswith('gwh') else 'Mm³'})"
    ax = _axes(ax, f"End of {_stage_word(spread)} of the horizon", label)
    line, = ax.plot(rows["step"], rows["p50"], label="Median")
    for low, high, name, alpha in [("p25", "p75", "25% to 75%", 0.35),
                                   ("p05", "p95", "5% to 95%", 0.2), ("min", "max", "All", 0.1)]:
        ax.fill_between(rows["step"], rows[low], rows[high], color=line.get_color(), alpha=alpha,
                        linewidth=0, label=name)
    ax.locator_params(axis="x", integer=True)
    ax.legend()
    return ax


def risk_curves(curves: Tables, simulation: Tables | None = None, *,
                ax: Axes | None = None) -> Axes:
    """`Study.risk_curves` with their intervals, under the fan of a simulation if one is given."""
    if "curves" not in _tables(curves):
        raise ValueError("risk_curves() draws the result of Study.risk_curves")
    table = curves["curves"]
    if simulation is None:
        ax = _axes(ax, f"End of {_stage_word(table)} of the horizon", "Stored energy (GWh)")
    elif curves["about"]["nodes"].notna().any():
        raise ValueError("these curves are of some nodes alone, and the fan is of all")
    else:
        ax = storage(simulation, ax=ax)
    for _, rows in table.groupby("level"):
        # A curve is of a step's start, which is the end of the one before.
        line, = ax.plot(rows["step"] - 1, rows["stored_gwh"], linestyle="--",
                        label=f"{100 * rows['level'].iloc[0]:g}% risk")
        ax.fill_between(rows["step"] - 1, rows["stored_gwh_low"], rows["stored_gwh_high"],
                        color=line.get_color(), alpha=0.15, linewidth=0)
    ax.legend()
    return ax


def shortage(simulation: Tables, node: str | None = None, *, ax: Axes | None = None) -> Axes:
    """The chance of shortage in each step, at one node or at any, with its 95% interval."""
    if "shortage" not in _tables(simulation):
        raise ValueError("shortage() draws the result of Study.simulate")
    table = simulation["shortage"]
    rows = table[(table["span"] == "step") & (table["node"].fillna("") == (node or ""))]
    if rows.empty:
        raise ValueError(f"there is no node {node!r}, only "
                         + ", ".join(table["node"].dropna().unique()))
    ax = _axes(ax, f"{_stage_word(table).capitalize()} of the horizon", "Chance of shortage (%)")
    line, = ax.plot(rows["step"], 100 * rows["probability"])
    ax.fill_between(rows["step"], 100 * rows["probability_low"], 100 * rows["probability_high"],
                    color=line.get_color(), alpha=0.2, linewidth=0)
    return ax


def outlook(results: Outlook, *, ax: Axes | None = None) -> Axes:
    """Today's water value in each reservoir, and how far it may yet move."""
    if not isinstance(results, Outlook):
        raise wrong_type("results", "the result of Study.outlook", results)
    table = results["water_values"]
    return _by_name(table, "reservoir", "water_value_per_mwh",
                    f"Water value ({table.attrs['currency']}/MWh)", ax)


def cases(results: DataFrame, quantity: str = "mean_cost", *, ax: Axes | None = None) -> Axes:
    """Each case's difference from the base in `Study.compare`, with its 95% interval."""
    if "case" not in getattr(results, "columns", ()):
        raise wrong_type("results", "the result of Study.compare", results)
    known = [name.removesuffix("_difference") for name in results.columns
             if name.endswith("_difference")]
    if quantity not in known:
        raise ValueError(f"there is no quantity {quantity!r}, only " + ", ".join(known))
    label = f"Change in {quantity.replace('_', ' ')}"
    is_money = "cost" in quantity or "price" in quantity
    return _by_name(results.iloc[1:], "case", f"{quantity}_difference",
                    _in_money(label, results) if is_money else label, ax)


def water_values(values: Tables, steps: Iterable[int] | None = None, *,
                 ax: Axes | None = None) -> Axes:
    """`Study.water_values` against stored energy, at `steps` or at four across the horizon."""
    if "national" not in _tables(values):
        raise ValueError("water_values() draws the result of Study.water_values")
    national = values["national"]
    last = int(national["step"].max())
    steps = sorted({1 + last * k // 4 for k in range(4)}) if steps is None else list(steps)
    if not steps or not set(steps) <= set(national["step"]):
        raise ValueError(f"steps must be from 1 to {last}")
    ax = _axes(ax, "Stored energy (GWh)", f"Water value ({national.attrs['currency']}/MWh)")
    word = _stage_word(national)
    for step in steps:
        rows = national[national["step"] == step]
        ax.plot(rows["stored_gwh"], rows["water_value_per_mwh"], marker=".",
                label=f"{rows['year'].iloc[0]} {word} {rows[word].iloc[0]}")
    # Near empty, water is worth the price of shedding, which would flatten all the rest.
    drawn = national[national["step"].isin(steps)]["water_value_per_mwh"]
    if drawn.max() > 10 * drawn.median() > 0:
        linear_up_to = 10 ** len(str(int(drawn.median())))
        ax.set_yscale("symlog", linthresh=linear_up_to)
        ticks = [linear_up_to * k * 10**power for power in range(9) for k in (0.5, 1, 2)]
        ax.set_yticks([0, *(tick for tick in ticks if tick <= drawn.max())])
        ax.yaxis.set_major_formatter("{x:,.0f}")
    ax.legend()
    return ax


def convergence(policy: Policy | engine.Policy, *, ax: Axes | None = None) -> Axes:
    """The lower bound by iteration, and the certified upper bound if there is one."""
    if not isinstance(policy, (Policy, engine.Policy)):
        raise wrong_type("policy", "a Policy", policy)
    log = policy.log
    ax = _axes(ax, "Iteration", _in_money("Cost", log))
    ax.plot(log["iteration"], log["lower_bound"], label="Lower bound")
    if isinstance(policy, Policy) and policy.upper_bound is not None:
        ax.axhline(policy.upper_bound, color="black", linestyle="--", label="Upper bound")
    ax.locator_params(axis="x", integer=True)
    ax.legend()
    return ax


def cost_by_radius(results: DataFrame | Tuning, *, ax: Axes | None = None) -> Axes:
    """The change in cost from the first radius, with 95% intervals, from a sweep or a tuning."""
    if isinstance(results, Tuning):
        table = results["radii"]
        curves = [(model, rows, "difference") for model, rows in table.groupby("model", sort=False)]
        objective = results["choice"]["objective"].iloc[0]
        label = ("Change in held-out shedding (MWh)" if objective == "shed"
                 else _in_money(f"Change in held-out {objective} cost", table))
    elif "mean_cost_difference" in getattr(results, "columns", ()):
        table = results
        curves = [("Mean", table, "mean_cost_difference"), ("Tail", table, "tail_cost_difference")]
        label = _in_money("Change in cost", table)
    else:
        raise wrong_type("results", "the result of Study.sweep or Study.tune", results)
    ax = _axes(ax, "Radius", label)
    ax.axhline(0, color="grey", linewidth=0.8)
    # Radii tend to double, so they are spaced evenly.
    labels = list(table.sort_values("radius")["radius_label"].unique())
    for name, rows, column in curves:
        places = [labels.index(each) for each in rows["radius_label"]]
        line, = ax.plot(places, rows[column], marker="o", label=name)
        ax.fill_between(places, rows[f"{column}_low"], rows[f"{column}_high"],
                        color=line.get_color(), alpha=0.15, linewidth=0)
    ax.set_xticks(range(len(labels)), labels)
    ax.legend()
    return ax


def _by_name(table: DataFrame, names: str, column: str, label: str, ax: Axes | None) -> Axes:
    ax = _axes(ax, names.capitalize(), label)
    places = range(len(table))
    ax.bar(places, table[column], alpha=0.6)
    ax.vlines(places, table[f"{column}_low"], table[f"{column}_high"], color="black")
    ax.set_xticks(places, list(table[names]), rotation=30, ha="right", parse_math=False)
    return ax


def _tables(results: object) -> Tables:
    if not isinstance(results, Tables):
        raise wrong_type("the first argument", "Tables", results)
    return results


def _stage_word(table: DataFrame) -> str:
    return str(table.columns[table.columns.get_loc("year") + 1])


def _in_money(label: str, table: DataFrame) -> str:
    return f"{label} ({table.attrs['currency']})" if table.attrs.get("currency") else label


def _axes(ax: Axes | None, across: str, up: str) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    ax.set_xlabel(across, parse_math=False)
    ax.set_ylabel(up, parse_math=False)
    ax.yaxis.set_major_formatter("{x:,.10g}")
    ax.grid(alpha=0.3)
    return ax
