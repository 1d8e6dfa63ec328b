#include "commands/command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "io/keys.hpp"
#include "io/stored_scan.hpp"

namespace matchrun::commands {

#define COMMAND(name) Command name##_command();
#include "commands/list.inc"
#undef COMMAND

const std::vector<Command>& all_commands() {
#define COMMAND(name) name##_command(),
    static const std::vector<Command> all{
#include "commands/list.inc"
    };
    return all;
}

/// An earlier scan, given as the points or as an input, brings its points and its settings.
static io::Card stored_scan(const Options& options, Arguments& arguments) {
    if (std::ranges::count(options, "points", &Option::key) == 0) return {};
    if (arguments.has("points")) return io::settings_of_scan(*arguments.text("points")).value_or(io::Card{});
    if (arguments.has("grid") || arguments.all("input").size() != 1) return {};
    const std::optional<io::Card> card = io::settings_of_scan(*arguments.text("input"));
    if (card) arguments.words["points"] = std::exchange(arguments.words["input"], {});
    return card.value_or(io::Card{});
}

/// Adds to the arguments what a file gives for the command's own options. What a file gives, but the command has no
/// option for, earns a note.
static Request request_of(const Command& command, Arguments& arguments) {
    const Options& options = command.options;
    const io::Card scan = stored_scan(options, arguments);
    std::vector<Assignment> assignments;
    for (const Option& option : options) {
        if (!option.apply || !arguments.has(option.key)) continue;
        std::vector<std::string> words = arguments.all(option.key);
        if (option.key != "input") words = {words.empty() ? "true" : fmt::format("{}", fmt::join(words, ","))};
        for (const std::string& word : words) assignments.push_back({option.key, word});
    }
    for (const Assignment& setting : command.presumed) {
        if (!arguments.has(setting.key)) assignments.push_back(setting);
    }
    const auto is_option = [&](std::string_view key) { return std::ranges::count(options, key, &Option::key) > 0; };
    Request request = io::read_request(assignments, scan.assignments, is_option("start") && !is_option("preset"));
    std::set<std::string> unused;
    for (const auto& entry : request.given) {
        const auto option = std::ranges::find(options, entry.first, &Option::key);
        if (entry.first == "model_text" ? !is_option("model") : option == options.end() || !option->apply)
            unused.insert(entry.first);
    }
    if (!is_option("model")) request.problem.model.reset();
    const Arguments flags = arguments;
    for (const auto& [key, value, place] : request.own + scan.own) {
        if (!is_option(key)) unused.insert(key);
        if (!is_option(key) || flags.has(key) || (key == "grid" && value.starts_with("MH=") && flags.has("MH")))
            continue;
        if (!value.empty() || std::ranges::find(options, key, &Option::key)->arity == Option::Arity::Switch)
            arguments.words[key].push_back(value);
    }
    if (!unused.empty()) request.notes.add(NoteKind::Unused, "not used by this command: {}", fmt::join(unused, ", "));
    const bool has_errors =
        command.name == "table" || (command.name == "match" && request.problem.matching.method == Method::Best);
    if (is_option("uncertainty") && !request.uncertainty && !has_errors && request.given.contains("error"))
        request.notes.add(NoteKind::Unused, "the inputs' errors are used only with --uncertainty");
    return request;
}

static void name_better_method(const Command& command, const sm::Problem& problem, Report& report) {
    const auto has = [&](std::string_view key) { return std::ranges::count(command.options, key, &Option::key) > 0; };
    if (!has("method") || problem.matching.method == Method::Best || (problem.start && has("preset"))) return;
    const std::string advice = "Near the measured masses, --method best is more accurate.";
    report.is_written ? report.notes.add(NoteKind::Remark, advice) : report.add_text("\n" + advice + "\n");
}

static std::string orders_remark(const model::Instance& instance) {
    return fmt::format("\nThe model's beta functions have {} loop(s); beyond that {}.\n", instance.loops,
                       instance.model->theory.parameters.front().equation.empty()
                           ? "nothing runs above its threshold"
                           : "only the Standard Model's terms run");
}

Report execute(const Command& command, Arguments arguments, const Console& console, std::optional<Request> request) {
    Call call{arguments, request ? std::move(*request) : request_of(command, arguments), console};
    if (call.request.problem.model && std::ranges::count(command.options, "model", &Option::key) == 0)
        throw InvalidInput(fmt::format("{} takes no model", command.name));
    Report report;
    command.run(call, report);
    if (!report.is_written) report.inputs = repeated(call.request, command.options) + report.inputs;
    std::erase_if(report.inputs, [&](const Field& input) { return std::ranges::count(report.varied, input.key) > 0; });
    if (call.request.problem.model && console.format == io::Table && !report.is_written)
        report.add_text(orders_remark(*call.request.problem.model));
    if (console.format == io::Table) name_better_method(command, call.request.problem, report);
    call.request.notes.add(report.notes);
    report.notes = call.request.notes;
    return report;
}

Options matching_options(bool with_start) {
    Options options = io::settings({"preset", "input"});
    for (const sm::Input* variable : sm::variables()) options.push_back(io::setting(variable->name));
    options.push_back(io::setting("alphas_at"));
    if (with_start) options.push_back(io::setting("start"));
    return options + io::settings({"method", "ew_loops", "qcd_loops", "without", "with", "alpha", "variant"}) +
           io::settings({"ew_input", "flavour", "decouple_b", "decouple_tau", "decouple_c"});
}

Option replay_option() { return io::setting("input", "This command's JSON or CSV, whose inputs are the defaults"); }

Option own(std::string_view key, const std::string& help) {
    const Option setting = io::setting(key, help);
    return {setting.key, setting.placeholder, setting.help, setting.arity};
}

static std::shared_ptr<const sm::Edition> edition_of(const Arguments& arguments) {
    return sm::edition_named(arguments.text("preset").value_or(sm::editions().front()->name));
}

Scale scale_of(const Arguments& arguments, std::string_view name, std::string_view text) {
    return io::scale_in({edition_of(arguments)}, name, text);
}

std::optional<Scale> scale_of(const Arguments& arguments, const std::string& key) {
    return arguments.has(key) ? std::optional(scale_of(arguments, io::flag_name(key), *arguments.text(key)))
                              : std::nullopt;
}

sm::Measurements preset_with_pole_masses(const Arguments& arguments) {
    const auto edition = edition_of(arguments);
    sm::Measurements inputs = edition->inputs;
    inputs.set(sm::known().Mb, edition->other_forms[sm::known().Mb]);
    return inputs;
}

void limit_tolerance(Request& request) {
    Real& tolerance = request.problem.running.tolerance;
    if (tolerance < stability_tolerance && request.given.contains("tolerance"))
        request.notes.add(NoteKind::Assumed, "the tolerance is raised to {:g}, the finest for stability",
                          stability_tolerance);
    tolerance = std::max(tolerance, stability_tolerance);
}

std::optional<Scale> single_scale(const Request& request, std::string_view purpose) {
    if (request.to.size() > 1)
        throw InvalidInput(fmt::format("to has several scales, but {} takes one scale", purpose));
    return request.to.empty() ? std::nullopt : std::optional(request.to.front());
}

}  // namespace matchrun::commands
