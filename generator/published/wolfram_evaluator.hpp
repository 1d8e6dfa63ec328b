// Evaluates a part of the Wolfram Language. It gives what the language gives, or throws Refusal.
#pragma once
#include "published/name_map.hpp"
#include "published/patterns.hpp"
#include "published/wolfram_contexts.hpp"
#include "published/wolfram_effects.hpp"

namespace mrgen::published::wolfram {

class Evaluator;

/// A function of the language.
struct Builtin {
    enum class Takes : std::uint8_t { Values, EachElement, Code };
    /// The result is evaluated. None means that this form of the call is not read.
    std::optional<Term> (*run)(Evaluator&, const Term& call);
    std::size_t fewest_arguments;
    std::size_t most_arguments;
    Takes takes = Takes::Values;
};

inline constexpr std::size_t many = SIZE_MAX;

using Builtins = std::map<std::string, Builtin>;
Builtins algebra_builtins();
Builtins assignment_builtins();
Builtins control_builtins();
Builtins list_builtins();
Builtins rule_builtins();
Builtins test_builtins();

bool is_builtin(const std::string& name);
/// Pi, Infinity, True and the like.
bool is_constant(const std::string& name);
/// Of all that the evaluator knows the language to have.
bool is_system_name(const std::string& name);

/// The head around what Simplify and the like return: its value is known, but not its shape.
inline constexpr const char* rearranged = "a rearranged expression";
/// The head of List @@ sum, whose order is not known.
inline constexpr const char* unordered = "a list of terms";

/// Thrown by Return.
struct Returned {
    Term value;
};

/// Thrown by Quit and Abort.
struct Stopped {
    Location where;
};

class Evaluator {
public:
    /// Runs a file for Get, and returns its last value.
    using Loader = std::function<Term(const Term& name)>;

    Evaluator(Budget& steps, const NameMap& map, Loader loader);

    Term evaluate(const Term& term);
    Term call(const Term& head, std::vector<Term> arguments) {
        return evaluate(Term::call(head, std::move(arguments), head.where()));
    }
    /// Whether a test is True, as a condition or Select takes it.
    bool holds(const Term& test);

    [[nodiscard]] const SymbolTable& symbols() const { return symbols_; }
    /// To change them.
    Definitions& definitions(const std::string& name);
    [[nodiscard]] bool is_mapped(const Term& symbol) const;
    [[nodiscard]] Effects effects(const Term& code) { return effects_of(code, symbols_, budget); }

    Budget& budget;
    Arithmetic arithmetic;
    Patterns patterns;
    Contexts contexts;
    Loader load;

private:
    Term value_of(const Term& symbol);
    Term evaluate_call(const Term& term);
    std::vector<Term> evaluate_arguments(const Term& term);
    Term run_builtin(const Builtin& builtin, const Term& term);
    std::optional<Term> each_element(const Term& term);
    [[nodiscard]] bool could_be_builtin(const Term& head) const;
    std::optional<Term> apply_definitions(const Term& term);
    Term run_body(const Term& body);

    const NameMap& map_;
    SymbolTable symbols_;

    std::uint64_t state_ = 1;  ///< counts the changes of the definitions
};

/// Gives a symbol a value of its own for as long as it lives, as Block does.
class LocalValue {
public:
    LocalValue(Evaluator& evaluator, const Term& symbol, const std::optional<Term>& value);
    ~LocalValue();
    LocalValue(const LocalValue&) = delete;
    LocalValue& operator=(const LocalValue&) = delete;

private:
    Evaluator& evaluator_;
    std::string name_;
    Definitions outer_;
};

/// left = value, where only the arguments of `left` are still to be evaluated.
void assign(Evaluator& evaluator, const Term& left, const Term& value);

/// f[x_] := value /; test as {f[x_] /; test, value}.
Rule with_condition_on_left(const Term& left, const Term& right);

Term apply_function(Evaluator& evaluator, const Term& function, const std::vector<Term>& arguments);
Term look_up(const Term& association, const Term& key);

/// The position from 0 of element `index`, which may count from the end.
std::size_t position_in(const Term& list, const Term& index);

/// The term itself, unless the language could give it another shape.
Term of_known_shape(const Term& term);

/// Without the heads `rearranged`, where only the value matters.
Term unwrapped(Evaluator& evaluator, const Term& term);

inline Term truth(bool value, const Location& where) { return Term::symbol(value ? "True" : "False", where); }
inline Term null(const Location& where) { return Term::symbol("Null", where); }
inline std::optional<Term> unchanged(Evaluator& /*evaluator*/, const Term& call) { return call; }

}  // namespace mrgen::published::wolfram
