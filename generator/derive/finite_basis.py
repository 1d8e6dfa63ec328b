"""Removes the basis functions that depend on others on the mass shell, without bringing in poles in ep.

Laporta's algorithm writes, say, M(w, w, w, w, 0) as simpler functions over ep, whose terms of order ep would then be
needed. Keeping M and removing one of the simpler functions instead avoids them.
"""

from collections.abc import Iterable

from derive.expression import Expression, Monomial, product, total

Rules = dict[Monomial, Expression]

_SIMPLEST_FIRST = ("A", "B", "I", "S", "T", "Tbar", "U", "M")


def _complexity(monomial: Monomial) -> tuple[int, list[int], int, int, Monomial]:
    """Simpler are: products, fewer lines, more massless lines, and a first mass equal to the external one."""
    kinds = sorted(_SIMPLEST_FIRST.index(function.name) for function in monomial)
    massless = sum(function.masses.count("0") for function in monomial)
    external_first = sum(function.masses[0] == function.s for function in monomial)
    return -len(monomial), kinds, -massless, -external_first, monomial


def apply_rules(rules: Rules, value: Expression) -> Expression:
    kept = Expression(term for term in value.terms.items() if term[0] not in rules)
    return total([kept, *(rules[monomial] * factor for monomial, factor in value.terms.items() if monomial in rules)])


def _solve(rules: Rules, relation: Expression, monomial: Monomial) -> None:
    new = {monomial: product(*monomial) - relation / relation.terms[monomial]}
    rules.update({name: apply_rules(new, rule) for name, rule in rules.items() if monomial in rule.terms})
    rules.update(new)


def finite_rules(relations: Iterable[Expression]) -> Rules:
    """Solves the relations (each equal to zero) so that no rule has a pole at ep = 0."""
    rules: Rules = {}
    for relation in relations:
        if remainder := apply_rules(rules, relation):
            _solve(rules, remainder, max(remainder.terms, key=_complexity))
    while poles := [
        (-power, _complexity(monomial), name)
        for name, rule in rules.items()
        for monomial, coefficient in rule.terms.items()
        if (power := coefficient.leading_power("ep")) < 0
    ]:
        _, (*_, monomial), name = max(poles)
        _solve(rules, rules.pop(name) - product(*name), monomial)
    return rules
