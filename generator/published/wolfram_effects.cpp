#include "published/wolfram_effects.hpp"

#include <algorithm>
#include <array>

#include "published/patterns.hpp"

namespace mrgen::published::wolfram {
namespace {

using Names = std::set<std::string>;

bool changes_first_argument(const std::string& name) {
    static const Names names{"Set",          "SetDelayed",      "Unset",         "AddTo",       "SubtractFrom",
                             "TimesBy",      "DivideBy",        "Increment",     "Decrement",   "PreIncrement",
                             "PreDecrement", "AppendTo",        "PrependTo",     "AssociateTo", "KeyDropFrom",
                             "ApplyTo",      "TagSet",          "TagSetDelayed", "TagUnset",    "UpSet",
                             "UpSetDelayed", "ClearAttributes", "SetAttributes"};
    return names.contains(name);
}

bool changes_all_arguments(const std::string& name) {
    return name == "Clear" || name == "ClearAll" || name == "Remove" || name == "Protect";
}

bool changes_anything(const std::string& name) {
    static const Names names{"Get",
                             "Needs",
                             "Import",
                             "ImportString",
                             "ToExpression",
                             "MakeExpression",
                             "Install",
                             "CloudGet",
                             "DeclarePackage",
                             "NotebookEvaluate",
                             "Read",
                             "ReadList",
                             "Uncompress",
                             "RunThrough",
                             "BinaryDeserialize",
                             "Begin",
                             "BeginPackage",
                             "End",
                             "EndPackage",
                             "Input",
                             "ResourceFunction",
                             "Goto"};
    return names.contains(name);
}

bool leaves(const std::string& name) {
    static const Names names{"Return", "Break", "Continue", "Throw", "Abort", "Quit", "Exit"};
    return names.contains(name);
}

bool is_property(const Term& target) {
    static const Names names{"N",         "Attributes", "Default",   "DownValues",
                             "OwnValues", "UpValues",   "SubValues", "NValues"};
    return target.is_call() && names.contains(target.text()) && !target.arguments().empty();
}

bool is_hook(const std::string& name) {
    static const Names names{"$Pre", "$Post", "$PreRead", "$Context", "$ContextPath", "$NewSymbol"};
    return names.contains(name);
}

bool is_import_of_data(const Term& call) {
    if (!call.is_call("Import", 1) || call[0].kind() != Term::Kind::String) return false;
    return std::ranges::any_of(std::array{".csv", ".dat", ".tsv", ".txt"},
                               [&](const char* ending) { return call[0].text().ends_with(ending); });
}

class Analysis {
public:
    Analysis(const SymbolTable& symbols, Budget& budget) : symbols_(symbols), budget_(budget) {}

    Effects run(const Term& code) && {
        visit(code, {});
        const bool leaves_directly = effects_.leaves;
        while (!pending_.empty()) {
            const Definitions& definitions = *pending_.back();
            pending_.pop_back();
            if (definitions.value) visit(*definitions.value, {});
            for (const Term& unread : definitions.not_run) visit(unread, {});
            for (const auto& [left, right] : definitions.literal) visit(right, {});
            for (const auto& [left, right] : definitions.patterns) {
                visit(Term::call("RuleDelayed", {left, right}, left.where()), {});
            }
        }
        effects_.leaves = leaves_directly;
        return std::move(effects_);
    }

private:
    struct Scope {
        Names locals;
        Names parameters;  ///< each could stand for any symbol
    };

    void mention(const std::string& name) {
        if (changes_anything(name)) effects_.changes_anything = true;
        if (leaves(name)) effects_.leaves = true;
        const auto found = symbols_.find(name);
        if (found != symbols_.end() && seen_.insert(name).second) pending_.push_back(&found->second);
    }

    void change(const Term& target, const Scope& scope) {
        const Budget::Level level(budget_, target.where());
        if (is_cosmetic(target)) return;
        if (target.is_call("List")) {
            for (const Term& element : target.arguments()) change(element, scope);
            return;
        }
        const bool is_wrapped = target.is_call("Part") || target.is_call("HoldPattern") || target.is_call("Condition");
        if ((is_wrapped && !target.arguments().empty()) || is_property(target)) return change(target[0], scope);
        const Term root = target.root();
        const std::string& name = root.text();
        if (root.is_number() || scope.locals.contains(name)) return;
        const bool is_computed = name == "Evaluate" || name == "Symbol" || name == "Pattern" ||
                                 name.starts_with("Slot") || scope.parameters.contains(name) || !root.is_symbol();
        if (is_computed || is_hook(name)) effects_.changes_anything = true;
        if (name == "$Assumptions") effects_.changed.insert({"Simplify", "FullSimplify"});
        if (!effects_.changed.insert(name).second || !target.is_call()) return;
        const auto found = symbols_.find(name);  // after f = g, f[1] = 0 defines g
        if (found != symbols_.end() && found->second.value && found->second.value->is_symbol()) {
            change(found->second.value->root(), scope);
        }
    }

    void note_changes(const Term& call, const Scope& scope) {
        const std::string& name = call.text();
        if (call.arguments().empty()) return;
        if (changes_all_arguments(name)) change(Term::call("List", call.arguments(), call.where()), scope);
        if (changes_first_argument(name)) {
            const bool is_upvalue = name.starts_with("UpSet");
            change(is_upvalue ? Term::call("List", call[0].arguments(), call.where()) : call[0], scope);
        }
    }

    /// None if the call declares no names.
    static std::optional<Scope> inner_scope(const Term& call, const Scope& outer) {
        const bool has_locals = call.is_call("Module", 2) || call.is_call("Block", 2);
        const bool has_parameters = call.is_call("With", 2) || call.is_call("Function", 2);
        const bool has_patterns = call.arguments().size() == 2 && call[0].has_pattern();
        if (!has_locals && !has_parameters && !has_patterns) return {};
        Scope scope = outer;
        Names parameters = has_patterns ? pattern_names(call[0]) : Names();
        for (const Term& symbol : has_locals || has_parameters ? local_symbols(call) : std::vector<Term>()) {
            (has_locals ? scope.locals : parameters).insert(symbol.text());
        }
        for (const std::string& name : parameters) scope.locals.erase(name);
        scope.parameters.merge(parameters);
        return scope;
    }

    void visit(const Term& code, const Scope& scope) {
        budget_.spend(1, code.where());
        if (code.is_symbol()) {
            // As in Set @@@ rules.
            if (changes_first_argument(code.text()) || changes_all_arguments(code.text()))
                effects_.changes_anything = true;
            return mention(code.text());
        }
        if (!code.is_call() || is_import_of_data(code)) return;
        // A value shares its equal parts, and can be far longer than the file.
        if (scope.locals.empty() && scope.parameters.empty() && !visited_.insert(code.fingerprint()).second) return;
        code.text().empty() ? visit(code.head(), scope) : mention(code.text());
        note_changes(code, scope);
        const std::optional<Scope> inner = inner_scope(code, scope);
        if (inner) budget_.spend(inner->locals.size() + inner->parameters.size(), code.where());
        const bool declares = code.is_call("Module", 2) || code.is_call("Block", 2) || code.is_call("With", 2);
        for (std::size_t i = 0; i < code.arguments().size(); ++i) {
            if (!declares || i > 0) {
                visit(code[i], inner ? *inner : scope);
                continue;
            }
            for (const Term& local : code[0].operands_of("List"))
                visit(local.is_call("Set", 2) ? local[1] : local, scope);
        }
    }

    const SymbolTable& symbols_;
    Budget& budget_;
    Effects effects_;
    Names seen_;
    std::set<Term::Fingerprint> visited_;
    std::vector<const Definitions*> pending_;
};

bool is_assignment(const Token& token) {
    static const Names operators{"=", ":=", "^=", "^:=", "=.", "+=", "-=", "*=", "/=", "//=", "++", "--"};
    return token.type == Token::Type::Symbol && operators.contains(token.text);
}

}  // namespace

Effects effects_of(const Term& code, const SymbolTable& symbols, Budget& budget) {
    return Analysis(symbols, budget).run(code);
}

Term stand_in_for(Tokens statement) {
    const Location& where = statement[0].where;
    const auto count = std::ranges::count_if(statement, is_assignment);
    const std::size_t left_side = std::min(split_at(statement, "=")[0].size(), split_at(statement, ":=")[0].size());
    const bool is_definition = count == 1 && left_side < statement.size() && statement[0].type == Token::Type::Name &&
                               (left_side == 1 || split_at(statement.first(left_side), "/:").size() == 1);
    std::vector<Term> code;
    for (const Token& token : statement) {
        if (token.type != Token::Type::Name) continue;
        const Term name = Term::symbol(token.text, token.where);
        const bool is_target = is_definition ? &token == statement.data() : count > 0;
        code.push_back(is_target ? Term::call("Unset", {name}, where) : name);
    }
    return Term::call("List", std::move(code), where);
}

bool has_own_effect(const std::string& name) {
    return changes_first_argument(name) || changes_all_arguments(name) || changes_anything(name) || leaves(name);
}

bool is_cosmetic(const Term& target) {
    static const Names names{"MessageName", "Format", "Options", "SyntaxInformation", "MakeBoxes"};
    return target.is_call() && names.contains(target.text());
}

bool is_indirect(const Term& target) {
    return is_property(target) || (target.is_symbol() && (is_hook(target.text()) || target.text() == "$Assumptions"));
}

}  // namespace mrgen::published::wolfram
