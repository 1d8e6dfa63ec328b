#include "io/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <matchrun/uncertainty.hpp>

#include "core/checks.hpp"
#include "io/keys.hpp"
#include "io/model_options.hpp"
#include "io/records.hpp"
#include "io/selection.hpp"

namespace matchrun::io {
namespace {

using enum Option::Arity;
using Needs = Option::Needs;
using Given = const Assignment&;

int integer_of(Given a) { return parse_integer(flag_name(a.key), a.value); }

std::vector<std::string> items_of(Given a) {
    return a.value.empty() ? std::vector<std::string>{} : split(a.value, ',');
}

std::vector<int> integers_of(Given a) {
    std::vector<int> numbers;
    for (const std::string& item : items_of(a)) numbers.push_back(parse_integer(a.key, item));
    return numbers;
}

bool is_first_of(Given a, std::string_view first, std::string_view second) {
    const std::string word = lower_case(a.value);
    if (word == first || word == second) return word == first;
    throw InvalidInput(fmt::format("{} = '{}' is not one of: {}, {}", a.key, excerpt(a.value), first, second));
}

/// For an option that read_request() itself applies, since others depend on it.
void read_apart(Request& /*request*/, Given /*assignment*/) {}

struct Table : Options {
    void add(Option head, decltype(Option::apply) apply, decltype(Option::value) value = {},
             decltype(Option::remark) remark = {}) {
        std::tie(head.apply, head.value, head.remark) =
            std::tuple{std::move(apply), std::move(value), std::move(remark)};
        push_back(std::move(head));
    }
};

void add_inputs(Table& table) {
    for (const sm::Input& input : sm::theory().inputs) {
        const std::string unit = input.unit.starts_with("GeV") ? "GEV" + std::string(input.unit.substr(3)) : "X";
        const std::string instead =
            input.row == input.quantity ? "" : fmt::format(", instead of {}", sm::quantity_of(input).name);
        table.add(
            {std::string(input.name), unit, std::string(input.meaning) + instead, Single, Needs::Inputs},
            [&](Request& r, Given a) {
                r.problem.set(input, parse_number(a.key, without_unit(a.value, a.key)), r.notes);
            },
            [&](const Request& r) {
                const sm::Measurements& in = r.problem.inputs;
                return in.has(input) && (in.uses(input, r.problem.matching) || is_given_aside(r.problem, input))
                           ? in[input]
                           : Value();
            },
            [&](const Request& r) { return r.problem.description(input); });
    }
    table.add(
        {"alphas_at", "X", "alphas holds at X times the pole mass MZ; default: at the Z mass that the preset quotes",
         Single, Needs::Inputs},
        [](Request& r, Given a) { require_positive(a.key, r.problem.inputs.alphas_at = parse_number(a.key, a.value)); },
        [](const Request& r) {
            const sm::Measurements& in = r.problem.inputs;
            return in.has(sm::known().alphas) && !in.has(sm::known().MZ_bw) ? in.alphas_at : Value();
        },
        [](const Request& /*request*/) { return "the scale of alphas, over MZ"; });
    constexpr std::array scales{"GeV, matching scale", "GeV, scale of the MS-bar parameters in start"};
    table.add(
        {"mu", "GEV", "The matching scale, or that of start; default: Mt"},
        [](Request& r, Given a) { r.problem.matching.mu = scale_in(r.problem, a.key, without_unit(a.value, a.key)); },
        [](const Request& r) { return r.problem.start ? r.problem.start->mu : matching_scale(r.problem).scale.gev(); },
        [=](const Request& r) { return scales[r.problem.start ? 1 : 0]; });
    std::vector<std::string> names;
    for (const auto& edition : sm::editions()) names.push_back(edition->name);
    table.add(
        {"preset", "NAME", fmt::format("{}; default: {}", fmt::join(names, ", "), names.front()), Single,
         Needs::Inputs},
        read_apart, [](const Request& r) { return r.problem.edition->name; },
        [](const Request& r) { return r.problem.edition->source; });
    table.add({"input", "FILE", "TOML, JSON, SLHA or SMDR's format, between the preset and the rest", Repeated},
              read_apart);
}

void add_loops(Table& table, const char* key, const char* help, std::optional<int> MatchingOrder::*loops) {
    table.add(
        {key, "N", help, Single, Needs::Matching},
        [loops](Request& r, Given a) { r.problem.matching.order.*loops = integer_of(a); },
        [loops](const Request& r) { return r.problem.order().*loops; });
}

void add_single_orders(Table& table, const char* key, const char* help, std::vector<Order> MatchingOrder::*orders) {
    const auto apply = [orders](Request& r, Given a) {
        const std::vector<int> n = integers_of(a);
        if (n.size() % 2 != 0) throw InvalidInput(a.key + " = '" + excerpt(a.value) + "' is not of the form I,J");
        for (std::size_t i = 0; i < n.size(); i += 2) (r.problem.matching.order.*orders).push_back({n[i], n[i + 1]});
    };
    table.add({key, "I,J", help, Repeated, Needs::Matching}, apply, [orders](const Request& r) {
        std::vector<std::vector<int>> pairs;
        for (const auto& [i, j] : r.problem.matching.order.*orders) pairs.push_back({i, j});
        return pairs.empty() ? Value() : pairs;
    });
}

void add_matching(Table& table) {
    using enum AlphaMethod;
    using M = MatchingOrder;
    table.add(
        {"method", "paper|best", "The paper's series (default), or the more accurate fit, near the measured masses"},
        [](Request& r, Given a) {
            r.problem.matching.method = is_first_of(a, "paper", "best") ? Method::Paper : Method::Best;
        },
        [](const Request& r) { return r.problem.method(); });
    add_loops(table, "ew_loops", "Electroweak order; 2 includes alpha*alpha_s; default: the highest", &M::ew_loops);
    add_loops(table, "qcd_loops", "Order in alpha_s alone; default: the highest", &M::qcd_loops);
    add_single_orders(table, "without", "Leave out the order alpha^I alpha_s^J", &M::without);
    add_single_orders(table, "with", "Add the order alpha^I alpha_s^J where it is built in", &M::with);
    table.add(
        {"alpha", "solve|series", "alpha(mu) from its equation (default) or expansion", Single, Needs::Inputs},
        [](Request& r, Given a) { r.problem.matching.alpha = is_first_of(a, "solve", "series") ? Solve : Series; },
        [](const Request& r) {
            if (r.problem.matching.method == Method::Best) return Value();
            return Value(r.problem.matching.alpha == Solve ? "solve" : "series");
        });
    table.add(
        {"variant", "NAME,...", "Alternative formulas, such as paper or zoller", Repeated},
        [](Request& r, Given a) { r.problem.running.variants = r.problem.matching.variants = items_of(a); },
        [](const Request& r) { return r.problem.matching.variants; });
}

void add_low_energy(Table& table) {
    table.add({"ew_input", "alpha|MW|alpha_hat",
               "Which of these the method best takes; default: alpha, unless another is given", Single, Needs::Inputs},
              read_apart, [](const Request& r) {
                  if (r.problem.matching.method == Method::Paper) return Value();
                  return Value(std::ranges::find(ew_inputs(), r.problem.inputs.ew_input, &EwInput::second)->first);
              });
    table.add(
        {"flavour", "third|all", "With all: the light Yukawa couplings and the CKM matrix too, by the method best"},
        [](Request& r, Given a) {
            r.problem.matching.flavour = is_first_of(a, "third", "all") ? Flavours::Third : Flavours::All;
        },
        [](const Request& r) { return r.problem.matching.flavour == Flavours::All ? "all" : Value(); });
    const auto add_threshold = [&](const char* key, const char* help, std::optional<Scale> LightThresholds::*scale) {
        table.add(
            {key, "GEV", help, Single, Needs::Matching},
            [scale](Request& r, Given a) {
                r.problem.matching.thresholds.*scale = scale_in(r.problem, a.key, a.value);
            },
            [scale](const Request& r) {
                const std::optional<Scale> chosen = r.problem.matching.thresholds.*scale;
                return chosen ? chosen->gev() : Value();
            });
    };
    add_threshold("decouple_b", "Where the bottom leaves QCD x QED; default: mb(mb)", &LightThresholds::bottom);
    add_threshold("decouple_tau", "Where the tau leaves it; default: Mtau", &LightThresholds::tau);
    add_threshold("decouple_c", "Where the charm leaves it; default: mc(mc)", &LightThresholds::charm);
}

void add_running(Table& table) {
    const std::span all = sm::theory().parameters;
    const auto listed = [all](const char* method) {
        std::vector<theory::Parameter> list;
        std::ranges::copy_if(all, std::back_inserter(list), [&](const theory::Parameter& p) {
            return theory::Selector{method, false}.has(p);
        });
        return list;
    };
    const auto each = [=](const char* method) {
        std::string text = "one each for";
        for (const theory::Parameter& p : listed(method))
            text += (p.slot == 0 ? " " : ", ") + std::string(theory::equation_name(p));
        return text;
    };
    // A list may stop before parameters that are optional, so that it stays valid when the theory gains one.
    const auto set_orders = [=](Request& r, Given a) {
        const std::vector<int> n = integers_of(a);
        const std::vector<theory::Parameter> list = listed(r.problem.method());
        if (n.size() == 1) {
            r.problem.running.orders = theory::orders_up_to(sm::theory(), n[0]);
            return;
        }
        if (n.size() > list.size() ||
            !std::ranges::all_of(std::span(list).subspan(n.size()), &theory::Parameter::optional))
            throw InvalidInput(
                fmt::format("rg-loops has {} orders; give one, or {}", n.size(), each(r.problem.method())));
        for (std::size_t i = 0; i < n.size(); ++i) r.problem.running.orders[list[i].slot] = n[i];
    };
    const auto orders = [=](const Request& r) {
        std::vector<int> n;
        for (const theory::Parameter& p : listed(r.problem.method())) n.push_back(r.problem.running.orders[p.slot]);
        return n;
    };
    table.add({"rg_loops", "N[,N...]", "A cap on all orders, or " + each("paper") + "; 0 freezes, -1 removes"},
              set_orders, orders);
    table.add(
        {"generations", "N", "Generations in the beta functions; default: 3"},
        [](Request& r, Given a) { r.problem.running.generations = integer_of(a); },
        [](const Request& r) { return r.problem.running.generations; });
    table.add(
        {"tolerance", "X", "Relative accuracy of the running; default: 1e-15, and 1e-11 for stability"},
        [](Request& r, Given a) { r.problem.running.tolerance = parse_number(a.key, a.value); },
        [](const Request& r) { return r.problem.running.tolerance; });
    const auto start = [all](const Request& r) {
        Record members;
        for (std::size_t i = 0; r.problem.start && i < r.problem.start->values.size(); ++i) {
            if (!std::isnan(r.problem.start->values[i]))
                members.push_back(field_of(all[i], r.problem.start->values[i]));
        }
        if (const auto& model = r.problem.model) {
            for (const auto& [slot, value] : model->started)
                members.push_back(field_of(model->model->theory.parameters[slot], value));
        }
        return r.problem.start ? members : Value();
    };
    table.add({"start", "NAME=X,...", "MS-bar parameters at mu, instead of matching: " + start_template(), Repeated},
              read_apart, start);
    const auto set_scales = [](Request& r, Given a) {
        for (const std::string& item : split(a.value, ',')) r.to.push_back(scale_in(r.problem, a.key, item));
    };
    table.add({"to", "GEV,...", "The scales; also MZ, MW, MH, Mt, and planck for 1.22093e19", Repeated}, set_scales,
              [](const Request& r) {
                  std::vector<Real> scales(r.to.size());
                  std::ranges::transform(r.to, scales.begin(), &Scale::gev);
                  return scales.empty() ? Value() : scales;
              });
}

void add_errors(Table& table) {
    const auto set_error = [](Request& r, Given a) {
        const std::string name = a.key.substr(a.key.find('.') + 1);
        Real& error = r.problem.errors[variable_of(name).row];
        require_non_negative("the error of " + name,
                             error = parse_number("the error of " + name, without_unit(a.value, name)));
    };
    table.add({"error", "NAME=X,...", "An input's error, not the preset's", Repeated}, set_error, [](const Request& r) {
        Record errors;
        for (const NamedInput& input : r.problem.named_inputs()) errors.push_back({input.name, input.error});
        for (const auto& [name, measured] : ew_inputs()) {
            const sm::Problem& p = r.problem;
            if (p.matching.method == Method::Best && measured != p.inputs.ew_input &&
                p.errors[measured->row] != p.edition->errors[measured->row])
                errors.push_back({std::string(measured->name), p.errors[measured->row]});
        }
        // The errors of a prediction are found unasked.
        const bool are_used =
            r.problem.matching.method == Method::Best && r.problem.errors != r.problem.edition->errors;
        return r.uncertainty || are_used ? errors : Value();
    });
    table.add(
        {"uncertainty", "", "Also give experimental and theoretical errors", Switch},
        [](Request& r, Given a) { r.uncertainty = is_first_of(a, "true", "false"); },
        [](const Request& r) { return r.uncertainty ? true : Value(); });
    const auto set_samples = [](Request& r, Given a) {
        r.problem.samples = integer_of(a);
        if (r.problem.samples != 0) require_within("monte-carlo", r.problem.samples, 2, most_samples);
        r.uncertainty = r.uncertainty || r.problem.samples > 0;
    };
    table.add({"monte_carlo", "N", "Find the experimental errors from N samples, not linearly; 10000 give 0.7%"},
              set_samples,
              [](const Request& r) { return r.uncertainty && r.problem.samples > 0 ? r.problem.samples : Value(); });
    table.add(
        {"seed", "N", "Of those samples; default: 1"}, [](Request& r, Given a) { r.problem.seed = integer_of(a); },
        [](const Request& r) { return r.uncertainty && r.problem.samples > 0 ? r.problem.seed : Value(); });
}

}  // namespace

const Options& settings() {
    static const Options all = [] {
        Table table;
        for (const auto add : {add_inputs, add_matching, add_low_energy, add_running, add_errors}) add(table);
        return Options(table) + model_settings();
    }();
    return all;
}

Option setting(std::string_view key, const std::string& help) {
    Option option = settings().at(std::ranges::find(settings(), key, &Option::key) - settings().begin());
    if (!help.empty()) option.help = help;
    return option;
}

Options settings(std::initializer_list<std::string_view> keys) {
    Options chosen;
    for (const std::string_view key : keys) chosen.push_back(setting(key));
    return chosen;
}

std::string flag_name(std::string key) {
    std::ranges::replace(key, '_', '-');
    return key;
}

Record repeated(const Request& request, const Options& options) {
    Record fields;
    for (const Option& option : options) {
        if (!option.value || (request.problem.start && option.needs != Needs::Nothing)) continue;
        if (Value value = option.value(request); !value.is_absent())
            fields.push_back({option.key, std::move(value), option.remark ? option.remark(request) : ""});
    }
    return fields;
}

}  // namespace matchrun::io
