// The one file that knows CLI11, which is slow to compile.
#include "interfaces/cli/program.hpp"

#include <CLI/CLI.hpp>
#include <matchrun/errors.hpp>

#include "interfaces/cli/command.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

std::vector<Command> all_commands() {
    return {
        match_command(),         //
        run_command(),           //
        stability_command(),     //
        boundary_command(),      //
        scan_command(),          //
        fit_formula_command(),   //
        poles_command(),         //
        coefficients_command(),  //
        alphas_command(),        //
        integral_command(),      //
        formulas_command(),      //
    };
}

void add_flag(CLI::App& parser, const Flag& flag, Arguments::Values& values) {
    const std::string name = flag.name;
    const auto store = [&values, name](const std::vector<std::string>& words) { values[name] = words; };
    if (flag.kind == Flag::Kind::Switch) {
        parser
            .add_flag_callback(
                "--" + name, [store] { store({}); }, flag.help)
            ->disable_flag_override();
        return;
    }
    const bool positional = flag.kind == Flag::Kind::Positional;
    CLI::Option* option =
        parser.add_option_function<std::vector<std::string>>(positional ? name : "--" + name, store, flag.help);
    option->type_name(flag.placeholder);
    if (positional) return;
    option->expected(1)->allow_extra_args(false);
    option->multi_option_policy(flag.kind == Flag::Kind::Repeated ? CLI::MultiOptionPolicy::TakeAll
                                                                  : CLI::MultiOptionPolicy::TakeLast);
}

void add_command(CLI::App& app, const Command& command, Arguments::Values& values) {
    CLI::App* parser = app.add_subcommand(command.name, command.summary);
    for (const Flag& flag : command.flags) add_flag(*parser, flag, values);
    add_flag(*parser, format_flag(command.formats), values);
    std::string footer = "Examples:";
    for (const std::string& example : command.examples) footer += "\n  matchrun " + command.name + " " + example;
    parser->footer(footer);
}

ExitStatus execute(const Command& command, const Arguments& arguments, std::ostream& out, std::ostream& err,
                   std::exception_ptr* cause) {
    const auto fail = [&](const char* message, ExitStatus status) {
        if (cause != nullptr) *cause = std::current_exception();
        err << "matchrun " << command.name << ": error: " << message << '\n';
        return status;
    };
    try {
        command.run(arguments, Console{out, err, format_of(arguments, command.formats)});
        return out.flush() ? Done : fail("cannot write the result", Failed);
    } catch (const InvalidInput& error) {
        return fail(error.what(), BadInput);
    } catch (const NoResult& error) {
        return fail(error.what(), NoResultHere);
    } catch (const std::exception& error) {
        return fail(error.what(), Failed);
    }
}

/// For each unknown flag that is close to one of this command's.
void suggest_flags(const CLI::App& parser, const Command& command, std::ostream& err) {
    for (const std::string& word : parser.remaining()) {
        if (!word.starts_with('-')) continue;
        const std::string meant = flag_name(suggested_key(word.substr(0, word.find('='))));
        if (std::ranges::count(command.flags, meant, &Flag::name) > 0)
            err << "Did you mean --" << meant << " for " << word << "?\n";
    }
}

}  // namespace

ExitStatus run_program(std::vector<std::string> words, std::ostream& out, std::ostream& err,
                       std::exception_ptr* cause) {
    CLI::App app("The Standard Model's MS-bar parameters from measured masses, at any scale.", "matchrun");
    app.set_version_flag("--version", "matchrun " MATCHRUN_VERSION);
    app.require_subcommand(0, 1);
    app.get_formatter()->column_width(28);
    app.footer(
        "'matchrun plot NAME -o FILE' draws a figure, with the Python package.\n"
        "Masses and scales are in GeV. 'matchrun COMMAND --help' lists the flags.\n"
        "Exit status: 0 done, 2 bad input, 3 no result exists at this point.\n\n"
        "Examples:\n  matchrun run\n  matchrun match --Mt 172.5 --mu 200 --format json");
    const std::vector<Command> commands = all_commands();
    Arguments::Values values;
    for (const Command& command : commands) add_command(app, command, values);

    std::ranges::reverse(words);  // as CLI11 takes them
    try {
        app.parse(words);
    } catch (const CLI::ParseError& error) {
        if (app.exit(error, out, err) == 0) return Done;
        for (const Command& command : commands) suggest_flags(*app.get_subcommand(command.name), command, err);
        return BadInput;
    }
    for (const Command& command : commands) {
        if (app.got_subcommand(command.name)) return execute(command, Arguments(values), out, err, cause);
    }
    err << app.help();
    return BadInput;
}

}  // namespace matchrun::cli
