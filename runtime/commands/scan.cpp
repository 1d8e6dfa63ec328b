#include <filesystem>

#include "commands/command.hpp"
#include "io/scan_output.hpp"

namespace matchrun::commands {
namespace {

Options options() {
    using enum Option::Arity;
    Option to = io::setting("to", "Run the parameters to this scale");
    std::tie(to.placeholder, to.arity) = std::pair{"GEV", Single};
    const Options own{
        {"grid", "NAME=FROM:TO:N",
         fmt::format("An axis; also FROM:TO:N:log or A,B,C; at most {} points in all", most_grid_points), Repeated},
        {"points", "FILE", "CSV or TSV, with inputs as columns; other columns pass through; - is the standard input"},
        {"keep", "COLUMN,...", "Pass these columns through, although they look like inputs", Repeated},
        to,
        {"stability", "", "Also give the verdict, the scales and the decay rate", Switch},
        {"critical", "", "Give these and the critical masses, which takes much longer", Switch},
        {"threads", "N", "Default: all cores"},
        {"output", "FILE", "Write here; a file of that name becomes FILE.previous"},
        {"resume", "", "Complete the scan in --output instead", Switch}};
    return own + matching_options() + running_options() + model_options();
}

std::unique_ptr<PointSource> read_source(const Arguments& arguments, std::istream* in, const sm::Problem& problem) {
    const Method method = problem.matching.method;
    const std::vector<std::string> of_model = problem.model_keys();
    arguments.exclude("grid", "points");
    arguments.exclude("grid", "keep");
    if (arguments.has("grid")) return grid_points(arguments.all("grid"), of_model);
    const std::optional<std::string> path = arguments.text("points");
    if (!path) throw InvalidInput("give the points, as --grid Mt=170:176:61 or --points FILE");
    // A name with a comma in it cannot be one of a list.
    const std::vector<std::string> keep = in != nullptr ? arguments.items("keep") : arguments.all("keep");
    return path == "-" && in != nullptr ? stream_points(*in, "standard input", keep, method, of_model)
                                        : file_points(*path, keep, method, of_model);
}

ScanOptions read_options(const Arguments& arguments, Request& request) {
    const ScanOptions options{single_scale(request, "a scan"), arguments.has("stability") || arguments.has("critical"),
                              arguments.has("critical"), arguments.integer("threads").value_or(0)};
    if (options.to) return options;
    if (options.stability) limit_tolerance(request);
    for (const Option& running : running_options() + io::settings({"model"})) {
        if (!options.stability && request.given.contains(running.key))
            request.notes.add(NoteKind::Unused, running.key + " is used only with --to or --stability");
    }
    return options;
}

void check_output(const Arguments& arguments) {
    const std::optional<std::string> output = arguments.text("output");
    if (!output && arguments.has("resume")) throw InvalidInput("--resume needs --output, the file to complete");
    for (const std::string flag : {"points", "input"}) {
        for (const std::string& path : arguments.all(flag)) {
            std::error_code missing;
            if (output && std::filesystem::equivalent(*output, path, missing))
                throw InvalidInput(fmt::format("--output and --{} are the same file, {}", flag, path));
            if (!output || arguments.has("resume") || !std::filesystem::is_regular_file(*output, missing)) continue;
            if (std::filesystem::equivalent(std::filesystem::canonical(*output, missing).string() + ".previous", path,
                                            missing))
                throw InvalidInput(fmt::format("{} would be renamed to {}, the file of --{}", *output, path, flag));
        }
    }
}

void sum_up(const ScanProgress& done, bool is_resumable, Report& report) {
    const std::size_t fresh = done.rows - done.resumed;
    report.notes.add(NoteKind::File, done.notes);
    if (done.resumed > 0) report.notes.add(NoteKind::Remark, "{} rows were there, and {} are new", done.resumed, fresh);
    if (done.failed > 0)
        report.notes.add(NoteKind::Scan, "{} of {} points failed; the column status says why", done.failed, fresh);
    if (done.with_notes > 0)
        report.notes.add(NoteKind::Scan, "{} of {} points have notes; the first is: {}", done.with_notes, fresh,
                         done.first_note);
    report.sections = {
        {"counts", "", std::vector<Real>{Real(done.rows), Real(done.resumed), Real(done.failed)}, io::Python}};
    if (done.finished) return;
    report.failure = std::make_exception_ptr(
        Error(fmt::format("interrupted after {} rows, which are kept{}", done.rows,
                          is_resumable ? "; the same command with --resume completes the scan" : "")));
}

void scan(Call& call, Report& report) {
    const auto& [arguments, request, console] = call;
    const ScanOptions options = read_options(arguments, call.request);
    check_output(arguments);
    const std::unique_ptr<PointSource> source = read_source(arguments, console.in, request.problem);
    call.request = for_varied(request, source->keys);
    call.request.notes.add(NoteKind::File, source->notes);
    const auto noted = std::ssize(source->notes);
    if (console.warn) console.warn(std::exchange(call.request.notes, {}));

    const analysis::Scan scan = io::scan_of(request, source->keys, options);
    const std::optional<std::string> path = arguments.text("output");
    ScanOutput output{ScanFormat::Csv, console.start_rows(source->size, path.has_value())};
    if (console.format == io::Json) output.format = ScanFormat::Json;
    if (console.format == io::Table) output.format = ScanFormat::Table;
    const ScanProgress done = path ? io::write_scan(scan, *source, *path, arguments.has("resume"), output)
                                   : io::write_scan(scan, *source, *console.out, output);
    report.notes.add(NoteKind::File, std::vector(source->notes.begin() + noted, source->notes.end()));
    sum_up(done, path && output.format == ScanFormat::Csv, report);
    report.is_written = true;
}

}  // namespace

Command scan_command() {
    return {"scan",
            "Many points, from a grid or a file, on all cores",
            {"--grid Mt=170:176:7 --grid MH=124:127:4 --stability",
             "--grid alphas=0.116:0.120:5 --to planck --output scan.csv --resume"},
            options(),
            scan,
            {"csv", "json", "table"}};
}

}  // namespace matchrun::commands
