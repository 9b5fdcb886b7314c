"""What the name of a column says about it."""

import enum
import re


class Role(enum.Enum):
    OBJECTIVE = enum.auto()
    VARIABLE = enum.auto()
    INDEX = enum.auto()
    RUN = enum.auto()
    SNAPSHOT = enum.auto()
    ALGORITHM = enum.auto()
    PROBLEM = enum.auto()
    STATE = enum.auto()
    FEASIBLE = enum.auto()
    VIOLATION = enum.auto()
    CONSTRAINT = enum.auto()
    INTERNAL = enum.auto()  # a tool's notes to itself


_TAG = r"(?:id|no|nr|num|number|name|label|index|idx|count|value)?"
_NUMBERED_OBJECTIVE = re.compile(r"(?:f|obj|objectives?|values)[ _.(\[]?(\d{1,3})[)\]]?", re.IGNORECASE)
_OPTUNA_OBJECTIVE = "values_"
# Each is matched whole, against the name's letters and digits in lower case.
_NAMES = {
    Role.VARIABLE: r"(?:x|dv|var|variable)\d+",
    Role.INDEX: rf"unnamed\d+|level\d|id|idx|index|no|nr|name|label|(?:row|point|solution|individual|design){_TAG}",
    Role.RUN: rf"(?:run|(?:random|rng)?seed|set|rep|repeat|repetition|replicate|replication|execution|trial){_TAG}"
    r"|runs|seeds|reps|[in]run|randomstate",
    Role.SNAPSHOT: rf"(?:n|num)?(?:(?:gen|generation|iter|iteration|eval|evaluation|snapshot)s?|fes?|budget){_TAG}",
    Role.ALGORITHM: rf"(?:alg|algo|algorithms?|method|solver|optimi[sz]er|sampler){_TAG}",
    Role.PROBLEM: rf"(?:test)?(?:problems?|instance|benchmark|function){_TAG}|nobj|nvar",
    Role.STATE: r"(?:trial)?(?:state|status)",
    Role.FEASIBLE: r"(?:is)?(?:in)?feas(?:ible)?|feasibility",
    Role.VIOLATION: r"(?:total|overall|sum|max)?(?:cv|(?:constraints?|constr)?violations?)",
    Role.CONSTRAINT: r"(?:g|cv|con|cons|constr|constraint)\d+|constraints?|userattrsconstraints?\d*",
}
_PREFIXES = {
    _OPTUNA_OBJECTIVE: Role.OBJECTIVE,
    "params_": Role.VARIABLE,
    "system_attrs_constraints": Role.CONSTRAINT,
    "system_attrs_": Role.INTERNAL,
}


def bare(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())


def objective_number(name: str) -> int | None:
    return int(match[1]) if (match := _NUMBERED_OBJECTIVE.fullmatch(name)) else None


def is_optuna_objective(name: str) -> bool:
    return name.startswith(_OPTUNA_OBJECTIVE)


def role_of(name: str) -> Role | None:
    if objective_number(name) is not None:
        return Role.OBJECTIVE
    by_prefix = next((role for prefix, role in _PREFIXES.items() if name.startswith(prefix)), None)
    letters = bare(name)
    return by_prefix or next((role for role, pattern in _NAMES.items() if re.fullmatch(pattern, letters)), None)
