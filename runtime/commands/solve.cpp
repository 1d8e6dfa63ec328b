#include <fmt/format.h>
#include <fmt/ranges.h>

#include <ranges>

#include "analysis/shooting.hpp"
#include "commands/errors.hpp"
#include "io/keys.hpp"
#include "model/condition.hpp"

namespace matchrun::commands {
namespace {

Real number_of(const std::string& name, const std::string& text) {
    if (io::lower_case(text) == "planck") return planck_mass;
    const std::optional<Real> plain = io::try_number(text);
    return plain ? *plain : model::number_in(name, text);
}

std::vector<Unknown> unknowns_of(const Arguments& arguments) {
    std::vector<Unknown> unknowns;
    for (const std::string& item : arguments.items("for")) {
        const std::vector<std::string> sides = io::split(item, '='), ends = io::split(sides.back(), ':');
        if (sides[0].empty() || (sides.size() > 1 && (sides.size() != 2 || ends.size() != 2)))
            throw InvalidInput(fmt::format("for: '{}' is neither NAME nor NAME=FROM:TO", io::excerpt(item)));
        Unknown& unknown = unknowns.emplace_back(Unknown{sides[0] == "lam" ? "lambda" : sides[0]});
        if (sides.size() == 2) unknown.range = {number_of(sides[0], ends[0]), number_of(sides[0], ends[1])};
    }
    for (const std::string& item : arguments.items("guess")) {
        const std::vector<std::string> sides = io::split(item, '=');
        const auto unknown = std::ranges::find(unknowns, sides[0] == "lam" ? "lambda" : sides[0], &Unknown::name);
        if (sides.size() != 2 || unknown == unknowns.end() || unknown->guess)
            throw InvalidInput(
                fmt::format("guess: '{}' is not NAME=X, once for one of the unknowns", io::excerpt(item)));
        unknown->guess = number_of(sides[0], sides[1]);
    }
    return unknowns;
}

std::vector<std::string> conditions_of(const Arguments& arguments) {
    std::vector<std::string> conditions;
    for (std::string text : arguments.all("where")) {
        std::ranges::replace(text, ',', ';');
        conditions = conditions + io::split(text, ';');
    }
    return conditions;
}

Record in_order(const std::vector<Unknown>& unknowns, const std::map<std::string, Real>& values) {
    Record fields;
    for (const Unknown& unknown : unknowns) fields.push_back({unknown.name, values.at(unknown.name)});
    return fields;
}

void add_closest(const std::vector<Unknown>& unknowns, const Solutions& found, Report& report) {
    Record misses;
    for (const auto& [condition, miss] : found.misses) misses.push_back({condition, miss});
    const Record closest = in_order(unknowns, found.closest);
    const bool has_range = unknowns.size() == 1 && unknowns[0].range;
    const std::string message = fmt::format(
        "no solution was found{}. The closest approach is {}, which misses by {}",
        has_range ? " in this range" : "; a range or a guess may help", rounded(closest, 7),
        fmt::join(std::views::transform(misses, [](const Field& f) { return rounded(f.value, 3) + " in " + f.key; }),
                  ", "));
    report.sections = {{"solutions", "", std::vector<Record>{}, io::Json | io::Python},
                       {"closest", "No solution; the closest approach", closest, io::Table | io::Json},
                       {"misses", "Each left side there, less its right one", misses, io::Table | io::Json, 6},
                       {"failure", "", message, io::Python}};
    report.failure = std::make_exception_ptr(NoResult(message));
}

void add_roots(const std::vector<Unknown>& unknowns, const Solutions& found, const Call& call, Report& report) {
    const sm::Problem& problem = call.request.problem;
    const io::Format format = call.console.format;
    std::vector<Record> rows;
    std::string errors;
    for (const auto& [values, budget] : found.roots) {
        Record& row = rows.emplace_back(in_order(unknowns, values));
        if (!budget) continue;
        errors += "\nErrors\n" + error_table(*budget, row);
        if (format != io::Table)
            row = row + (format == io::Csv ? error_columns(*budget, row) : error_record(*budget, row, problem));
    }
    report.sections = {{"solutions", "Solutions (masses and scales in GeV)", rows, io::Usual, 9}};
    if (!errors.empty()) report.add_text(errors + method_text(problem));
}

void solve(Call& call, Report& report) {
    const std::vector<Unknown> unknowns = unknowns_of(call.arguments);
    const std::vector<std::string> conditions = conditions_of(call.arguments);
    std::vector<std::string> inputs;
    for (const Unknown& unknown : unknowns) {
        if (!call.request.problem.start && io::is_number_key(unknown.name) && unknown.name != "mu")
            inputs.push_back(unknown.name);
    }
    Request& request = call.request;
    const auto checkpoint = request.problem.checkpoint;
    request = for_varied(request, inputs);
    request.problem.checkpoint = checkpoint;
    if (!request.given.contains("tolerance")) request.problem.running.tolerance = analysis::solving_tolerance;
    if (Notes repeated; request.problem.start) starting_state(request, repeated);
    const analysis::Shooting shooting(request.problem, unknowns, conditions);
    const Solutions found = analysis::solve(request.problem, shooting, request.uncertainty, report.notes);
    found.roots.empty() ? add_closest(unknowns, found, report) : add_roots(unknowns, found, call, report);
    for (const char* key : {"for", "where", "guess"}) {
        if (call.arguments.has(key))
            report.inputs.push_back({key, fmt::format("{}", fmt::join(call.arguments.all(key), ","))});
    }
}

}  // namespace

Command solve_command() {
    using enum Option::Arity;
    const Options own{
        {"for", "NAME[=FROM:TO],...", "The unknowns: inputs, values of the model or of start, and new names for scales",
         Repeated},
        {"where", "LEFT=RIGHT@SCALE", "A condition, which may have beta(x); default: those of the model", Repeated},
        {"guess", "NAME=X,...", "Where the search begins; default: at the present values", Repeated}};
    return {"solve",
            "Inputs, parameters and scales from conditions at any scales",
            {"--for MH --where lambda=0@planck --uncertainty", "--model mssm --set M=1e4,tanb=20,xt=0 --for MH",
             "--model mssm --set M=5000,tanb=20 --for xt=-4:4", "--model mssm --for MU --where g1=g2@MU"},
            own + matching_options(true) + running_options() + model_options() + uncertainty_options(),
            solve};
}

}  // namespace matchrun::commands
