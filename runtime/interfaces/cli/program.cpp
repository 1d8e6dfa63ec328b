// The one file that knows CLI11, which is slow to compile.
#include "interfaces/cli/program.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>

#include "commands/command.hpp"
#include "core/lanes.hpp"

namespace matchrun::cli {
namespace {

using commands::Arguments, commands::Command, io::flag_name, io::Option;

void add_option(CLI::App& parser, const Option& option, Arguments& arguments) {
    using enum Option::Arity;
    const auto store = [&arguments, key = option.key](const std::vector<std::string>& words) {
        arguments.words[key] = words;
    };
    const std::string name =
        (option.arity == Positional ? "" : (option.key == "output" ? "-o,--" : "--")) + flag_name(option.key);
    const auto set = [store] { store({}); };
    if (option.arity == Switch) {
        parser.add_flag_callback(name, set, option.help)->disable_flag_override();
        return;
    }
    CLI::Option* added = parser.add_option_function<std::vector<std::string>>(name, store, option.help);
    added->type_name(option.placeholder);
    if (option.arity == Positional) return;
    added->expected(1)->allow_extra_args(false);
    added->multi_option_policy(option.arity == Repeated ? CLI::MultiOptionPolicy::TakeAll
                                                        : CLI::MultiOptionPolicy::TakeLast);
}

void add_command(CLI::App& app, const Command& command, Arguments& arguments) {
    CLI::App* parser = app.add_subcommand(command.name, command.summary);
    const io::Options common{
        {"format", fmt::format("{}", fmt::join(command.formats, "|")),
         "JSON and CSV carry all digits; default: " + command.formats.front()},
        {"no_warn", "KIND,...", fmt::format("Print no warnings of these kinds: {}", fmt::join(note_kind_names, ", ")),
         Option::Arity::Repeated}};
    for (const Option& option : command.options + common) add_option(*parser, option, arguments);
    std::string footer = "Examples:";
    for (const std::string& example : command.examples) footer += "\n  matchrun " + command.name + " " + example;
    parser->footer(footer);
}

commands::Console console_for(const Command& command, const Arguments& arguments) {
    const std::map<std::string, io::Format> formats{{"table", io::Table}, {"text", io::Table}, {"json", io::Json},
                                                    {"csv", io::Csv},     {"slha", io::Slha},  {"latex", io::Latex}};
    const std::vector<std::string> muted = arguments.items("no_warn");
    for (const std::string& kind : muted)
        static_cast<void>(
            Arguments{{{"no-warn", {kind}}}}.choice("no-warn", {note_kind_names.begin(), note_kind_names.end()}));
    const auto warn = [muted](const Notes& notes) {
        for (const auto& [kind, text] : notes) {
            if (std::ranges::count(muted, name_of(kind)) == 0)
                std::cerr << (kind == NoteKind::Remark ? "matchrun: " : "matchrun: warning: ") << text << '\n';
        }
    };
    return {formats.at(arguments.choice("format", command.formats)), &std::cin, &std::cout, warn, watch_rows};
}

ExitStatus execute(const Command& command, const Arguments& arguments) {
    const auto fail = [&](const char* message, ExitStatus status) {
        std::cerr << "matchrun " << command.name << ": error: " << message << '\n';
        return status;
    };
    try {
        const commands::Console console = console_for(command, arguments);
        const io::Report report = commands::execute(command, arguments, console);
        if (!report.is_written) std::cout << text_of(report, console.format) << std::flush;
        console.warn(report.notes);
        if (report.failure) std::rethrow_exception(report.failure);
        return std::cout.flush() ? Done : fail("cannot write the result", Failed);
    } catch (const InvalidInput& error) {
        return fail(error.what(), BadInput);
    } catch (const NoResult& error) {
        return fail(error.what(), NoResultHere);
    } catch (const std::exception& error) {
        return fail(error.what(), Failed);
    }
}

/// For each unknown flag that is close to one of this command's.
void suggest_flags(const CLI::App& parser, const Command& command) {
    for (const std::string& word : parser.remaining()) {
        if (!word.starts_with('-')) continue;
        const std::string meant = suggested_key(word.substr(0, word.find('=')));
        if (std::ranges::count(command.options, meant, &Option::key) > 0)
            std::cerr << "Did you mean --" << flag_name(meant) << " for " << word << "?\n";
    }
}

}  // namespace

ExitStatus run_program(std::vector<std::string> words) {
    CLI::App app("The Standard Model's MS-bar parameters from measured masses, at any scale.", "matchrun");
    app.set_version_flag("--version",
                         fmt::format("matchrun {}\nlong double has {} bits; the lanes use {}", MATCHRUN_VERSION,
                                     std::numeric_limits<Real>::digits, lane_instructions()));
    app.require_subcommand(0, 1);
    app.get_formatter()->column_width(28);
    app.footer(
        "'matchrun plot NAME -o FILE' draws a figure, with the Python package.\n"
        "Masses and scales are in GeV. 'matchrun COMMAND --help' lists the flags.\n"
        "Exit status: 0 done, 2 bad input, 3 no result exists at this point.\n\n"
        "Examples:\n  matchrun run\n  matchrun match --Mt 172.5 --mu 200 --format json");
    const std::vector<Command>& commands = commands::all_commands();
    Arguments arguments;
    for (const Command& command : commands) add_command(app, command, arguments);

    std::ranges::reverse(words);  // as CLI11 takes them
    try {
        app.parse(words);
    } catch (const CLI::ParseError& error) {
        if (app.exit(error) == 0) return Done;
        for (const Command& command : commands) suggest_flags(*app.get_subcommand(command.name), command);
        return BadInput;
    }
    for (const Command& command : commands) {
        if (app.got_subcommand(command.name)) return execute(command, arguments);
    }
    std::cerr << app.help();
    return BadInput;
}

}  // namespace matchrun::cli
