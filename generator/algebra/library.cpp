#include "algebra/library.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace mrgen {
namespace {

constexpr std::size_t max_reference_depth = 100;

void collect_references(const Expression& expression, std::vector<const Expression*>& found) {
    if (expression.type == Expression::Type::Reference) found.push_back(&expression);
    for (const Expression& operand : expression.operands) collect_references(operand, found);
}

std::vector<const Expression*> references(const Formula& formula) {
    std::vector<const Expression*> found;
    collect_references(formula.value, found);
    for (const Requirement& requirement : formula.requirements) collect_references(requirement.subject, found);
    return found;
}

std::string target(const Expression& reference) { return formula_label(reference.text, reference.order); }

void set_order(Expression& expression, int n) {
    std::ranges::replace(expression.order, any_order, n);
    for (Expression& operand : expression.operands) set_order(operand, n);
}

Definition at_order(Definition pattern, int n) {
    std::ranges::replace(pattern.formula.order, any_order, n);
    set_order(pattern.formula.value, n);
    for (Requirement& requirement : pattern.formula.requirements) set_order(requirement.subject, n);
    return pattern;
}

bool is_generic(const Order& order) { return std::ranges::count(order, any_order) > 0; }

/// A variable that a pattern replaces need not occur at every order.
void drop_idle_replacements(const Library& library, const Expression& pattern, Expression& instance) {
    for (std::size_t i = 0; i < pattern.operands.size(); ++i)
        drop_idle_replacements(library, pattern.operands[i], instance.operands[i]);
    if (instance.type != Expression::Type::Reference || !is_generic(pattern.order)) return;
    const auto declares = [&](const std::string& name) {
        return std::ranges::any_of(library.formulas(), [&](const auto& entry) {
            return entry.second.begin()->second.formula.name == instance.text &&
                   library.variables(entry.first).contains(name);
        });
    };
    for (auto i = std::ssize(instance.replaced); i-- > 0;) {
        const std::string& name = instance.replaced[i];
        if (library.variables(target(instance)).contains(name) || !declares(name)) continue;
        instance.replaced.erase(instance.replaced.begin() + i);
        instance.operands.erase(instance.operands.begin() + i);
    }
}

SourceError duplicate(const Formula& second, const Formula& first) {
    return {second.where, fmt::format("duplicate formula {}; it is first defined at {}. To replace it, "
                                      "give this one a 'variant:'",
                                      second.label(), first.where.text())};
}

}  // namespace

std::string unit_name(const SourceFile& file) {
    return fmt::format("kernels/{}/{}", file.folder, file.path.substr(0, file.path.rfind('.')));
}

Library::Library(const std::vector<SourceFile>& files) : theories_(theory::read_theories(files)) {
    std::vector<Definition> patterns;
    for (const SourceFile& file : files) {
        for (const Formula& formula : file.formulas) {
            Definition definition{formula, file.path, unit_name(file)};
            if (is_generic(formula.order)) {
                patterns.push_back(std::move(definition));
            } else {
                add(std::move(definition));
            }
        }
    }
    instantiate(patterns);
    for (const auto& [label, variants] : formulas_) {
        if (!variants.contains("")) {
            throw SourceError(variants.begin()->second.formula.where,
                              fmt::format("there is no formula {} for this variant to replace", label));
        }
        for (const auto& [variant, definition] : variants) {
            for (const Expression* reference : references(definition.formula)) {
                check_reference(definition.formula, *reference);
            }
        }
    }
    std::set<std::string> done;
    std::vector<std::string> path;
    for (const auto& entry : formulas_) check_cycles(entry.first, path, done);
}

void Library::add(Definition definition) {
    const Formula& formula = definition.formula;
    Variants& variants = formulas_[formula_label(formula.name, formula.order)];
    const std::string variant = formula.variant;
    if (variants.contains(variant)) throw duplicate(formula, variants.at(variant).formula);
    variants.emplace(variant, std::move(definition));
}

/// A pattern fills every order that has no formula of its own, and at which its references exist.
void Library::instantiate(const std::vector<Definition>& patterns) {
    std::map<std::string, const Formula*> unused;
    for (const Definition& pattern : patterns) {
        const auto [first, fresh] = unused.emplace(pattern.formula.label(), &pattern.formula);
        if (!fresh) throw duplicate(pattern.formula, *first->second);
        if (std::ranges::none_of(references(pattern.formula), is_generic, &Expression::order)) {
            throw SourceError(pattern.formula.where, "a formula of order n must refer to another of order n");
        }
    }
    const auto exists = [&](const Expression* reference) { return formulas_.contains(target(*reference)); };
    for (bool grew = true; grew;) {
        grew = false;
        for (const Definition& pattern : patterns) {
            for (int n = 1; n <= max_order; ++n) {
                Definition instance = at_order(pattern, n);
                const Formula& formula = instance.formula;
                if (!std::ranges::all_of(references(formula), exists)) continue;
                unused.erase(pattern.formula.label());
                const auto known = formulas_.find(formula_label(formula.name, formula.order));
                if (known != formulas_.end() && known->second.contains(formula.variant)) continue;
                drop_idle_replacements(*this, pattern.formula.value, instance.formula.value);
                add(std::move(instance));
                grew = true;
            }
        }
    }
    if (!unused.empty()) {
        throw SourceError(unused.begin()->second->where,
                          "there is no order n at which all references of this formula exist");
    }
}

std::vector<const Definition*> Library::definitions() const {
    std::vector<const Definition*> all;
    for (const auto& [label, variants] : formulas_) {
        for (const auto& [variant, definition] : variants) all.push_back(&definition);
    }
    std::ranges::sort(all, {}, [](const Definition* definition) {
        return std::tie(definition->formula.name, definition->formula.order, definition->formula.variant);
    });
    return all;
}

std::set<std::string> Library::variables(const std::string& label) const {
    std::set<std::string> names;
    for (const auto& [variant, definition] : formulas_.at(label)) {
        names.insert(definition.formula.variables.begin(), definition.formula.variables.end());
    }
    return names;
}

void Library::check_reference(const Formula& user, const Expression& reference) const {
    const std::string label = target(reference);
    if (!formulas_.contains(label)) throw SourceError(reference.where, "unknown formula " + label);
    std::set<std::string> open = variables(label);
    for (const std::string& name : reference.replaced) {
        if (open.erase(name) == 0) {
            throw SourceError(reference.where, fmt::format("{} has no variable '{}'", label, name));
        }
    }
    if (label == formula_label(user.name, user.order)) return;
    for (const std::string& name : open) {
        if (std::ranges::count(user.variables, name) == 0) {
            throw SourceError(reference.where,
                              fmt::format("{0} depends on '{1}'; declare it, or write {0}({1} = ...)", label, name));
        }
    }
}

void Library::check_cycles(const std::string& label, std::vector<std::string>& path,
                           std::set<std::string>& done) const {
    if (done.contains(label)) return;
    path.push_back(label);
    for (const auto& [variant, definition] : formulas_.at(label)) {
        for (const Expression* reference : references(definition.formula)) {
            const std::string next = target(*reference);
            if (next == label && !variant.empty()) continue;  // a variant may build on its default
            if (std::ranges::count(path, next) > 0) {
                throw SourceError(reference->where,
                                  fmt::format("circular reference: {} -> {}", fmt::join(path, " -> "), next));
            }
            if (path.size() > max_reference_depth) {
                throw SourceError(reference->where,
                                  fmt::format("references are nested over {} deep", max_reference_depth));
            }
            check_cycles(next, path, done);
        }
    }
    path.pop_back();
    done.insert(label);
}

}  // namespace mrgen
