#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <matchrun/errors.hpp>
#include <matchrun/scan.hpp>

#include "interfaces/cli/command.hpp"
#include "interfaces/cli/settings.hpp"

namespace matchrun::cli {
namespace {

std::atomic<bool> interrupted = false;

/// The first signal ends the scan after a row, with a message. A second one ends it at once.
void catch_signals() {
    struct sigaction action {};
    action.sa_handler = [](int /*signal*/) { interrupted = true; };
    action.sa_flags = SA_RESETHAND | SA_RESTART;
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction before {};
        sigaction(signal, nullptr, &before);
        if (before.sa_handler != SIG_IGN) sigaction(signal, &action, nullptr);  // as under nohup
    }
    std::signal(SIGXFSZ, SIG_IGN);  // so that the write fails instead
}

class ProgressBar {
public:
    ProgressBar(std::ostream& terminal, bool is_shown, std::optional<std::size_t> total)
        : terminal_(terminal), is_shown_(is_shown), total_(total) {}
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar() {
        if (is_drawn_) terminal_ << "\r\033[K" << std::flush;
    }

    void update(const ScanProgress& progress) {
        constexpr std::size_t width = 30;
        const Clock::time_point now = Clock::now();
        if (!is_shown_ || (is_drawn_ && now - drawn_ < std::chrono::milliseconds(100))) return;
        is_drawn_ = true;
        drawn_ = now;
        std::string line = fmt::format("{} points", progress.rows);
        if (total_ >= progress.rows) {
            const double per_row =
                std::chrono::duration<double>(now - start_).count() / (progress.rows - progress.resumed);
            line = fmt::format("[{:{}}] {:3}%  {}/{}, {:.0f} s left", std::string(width * progress.rows / *total_, '#'),
                               width, 100 * progress.rows / *total_, progress.rows, *total_,
                               per_row * (*total_ - progress.rows));
        }
        terminal_ << '\r' << line << "\033[K" << std::flush;
    }

private:
    using Clock = std::chrono::steady_clock;

    std::ostream& terminal_;
    bool is_shown_;
    std::optional<std::size_t> total_;
    bool is_drawn_ = false;
    Clock::time_point start_ = Clock::now();
    Clock::time_point drawn_;
};

Flags flags() {
    using enum Flag::Kind;
    const Flags own{
        {"grid", "NAME=FROM:TO:N",
         fmt::format("An axis; also FROM:TO:N:log or A,B,C; at most {} points in all", most_grid_points), Repeated},
        {"points", "FILE", "CSV or TSV, with inputs as columns; other columns pass through; - is the standard input"},
        {"keep", "COLUMN,...", "Pass these columns through, although they look like inputs", Repeated},
        {"to", "GEV", "Run the parameters to this scale"},
        {"stability", "", "Also give the verdict, the scales and the decay rate", Switch},
        {"critical", "", "Give these and the critical masses, which takes much longer", Switch},
        {"threads", "N", "Default: all cores"},
        {"output", "FILE", "Write here; a file of that name becomes FILE.previous"},
        {"resume", "", "Complete the scan in --output instead", Switch}};
    return own + matching_flags() + running_flags();
}

std::unique_ptr<PointSource> read_source(const Arguments& arguments) {
    arguments.exclude("grid", "points");
    arguments.exclude("grid", "keep");
    if (arguments.has("grid")) return grid_points(arguments.all("grid"));
    const std::optional<std::string> path = arguments.text("points");
    if (!path) throw InvalidInput("give the points, as --grid Mt=170:176:61 or --points FILE");
    return path == "-" ? stream_points(std::cin, "standard input", arguments.items("keep"))
                       : file_points(*path, arguments.items("keep"));
}

ScanOptions read_options(const Arguments& arguments, Settings& settings, Echo& echo) {
    if (settings.to.size() > 1) throw InvalidInput("to has several scales, but a scan takes one");
    const ScanOptions options{settings.to.empty() ? std::nullopt : std::optional(settings.to.front()),
                              arguments.has("stability") || arguments.has("critical"), arguments.has("critical"),
                              arguments.integer("threads").value_or(0)};
    if (options.to) return options;
    if (options.stability) limit_tolerance(settings, echo);
    for (const std::string key : {"rg_loops", "generations", "tolerance"}) {
        if (!options.stability && settings.given.contains(key))
            echo.notes.push_back(key + " is used only with --to or --stability");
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
        }
    }
}

ScanProgress write_rows(const Arguments& arguments, const Console& console, const Settings& settings,
                        PointSource& source, const ScanOptions& options) {
    const std::optional<std::string> path = arguments.text("output");
    // Rows that go to the terminal show the progress themselves.
    ProgressBar bar(console.err, isatty(STDERR_FILENO) == 1 && (path || isatty(STDOUT_FILENO) == 0), source.size);
    ScanOutput output{.on_row = [&](const ScanProgress& progress) {
        bar.update(progress);
        return !interrupted;
    }};
    if (console.format != Format::Csv)
        output.format = console.format == Format::Json ? ScanFormat::Json : ScanFormat::Table;
    catch_signals();
    return path ? scan_to_file(settings, source, options, *path, arguments.has("resume"), output)
                : scan_to_stream(settings, source, options, console.out, output);
}

void execute(const Arguments& arguments, const Console& console) {
    Echo echo;
    Settings settings = settings_of(arguments, flags(), echo);
    const ScanOptions options = read_options(arguments, settings, echo);
    check_output(arguments);
    const std::unique_ptr<PointSource> source = read_source(arguments);
    console.warn(echo.notes);
    console.warn(source->notes);

    const ScanProgress done = write_rows(arguments, console, settings, *source, options);
    console.warn(done.notes);
    const std::size_t fresh = done.rows - done.resumed;
    if (done.resumed > 0)
        console.err << fmt::format("matchrun: {} rows were there, and {} are new\n", done.resumed, fresh);
    if (done.failed > 0)
        console.warn({fmt::format("{} of {} points failed; the column status says why", done.failed, fresh)});
    if (done.with_notes > 0)
        console.warn(
            {fmt::format("{} of {} points have notes; the first is: {}", done.with_notes, fresh, done.first_note)});
    if (done.finished) return;
    const bool resumable = arguments.has("output") && console.format == Format::Csv;
    throw Error(fmt::format("interrupted after {} rows, which are kept{}", done.rows,
                            resumable ? "; the same command with --resume completes the scan" : ""));
}

}  // namespace

Command scan_command() {
    return {"scan",
            "Many points, from a grid or a file, on all cores",
            {"--grid Mt=170:176:7 --grid MH=124:127:4 --stability",
             "--grid alphas=0.116:0.120:5 --to planck --output scan.csv --resume"},
            flags(),
            execute,
            {"csv", "json", "table"}};
}

}  // namespace matchrun::cli
