#include "io/scan_output.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <utility>

#include "analysis/bounds.hpp"
#include "core/checks.hpp"
#include "io/keys.hpp"
#include "io/lines.hpp"
#include "io/scan_table.hpp"

namespace matchrun::io {
namespace {

std::string last_system_error() { return std::generic_category().message(errno); }

/// Unbuffered, and locked against a second scan.
class OutputFile {
public:
    explicit OutputFile(const std::string& path)
        : descriptor_(::open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)) {
        if (descriptor_ < 0) throw InvalidInput(fmt::format("cannot write {}: {}", path, last_system_error()));
        struct stat status {};
        is_regular_ = ::fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
        if (!is_regular_) return;
        if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            ::close(descriptor_);
            throw InvalidInput(path + " is being written by another scan");
        }
        size_ = status.st_size;
    }
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile() { ::close(descriptor_); }

    [[nodiscard]] off_t size() const { return size_; }

    void cut_to(off_t size) {
        if (is_regular_ && ::ftruncate(descriptor_, size) != 0) throw Error(last_system_error());
        size_ = size;
    }

    /// All of it or nothing. @throws Error
    void append(std::string_view text) {
        for (std::string_view rest = text; !rest.empty();) {
            const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
            if (written < 0 && errno == EINTR) continue;
            if (written <= 0) {
                const std::string reason = last_system_error();
                cut_to(size_);
                throw Error(reason);
            }
            rest.remove_prefix(written);
        }
        size_ += static_cast<off_t>(text.size());
    }

    void synchronise() const {
        if (is_regular_ && ::fsync(descriptor_) != 0 && errno != EINVAL) throw Error(last_system_error());
    }

private:
    int descriptor_;
    bool is_regular_ = false;
    off_t size_ = 0;
};

/// Up to and with the next line end outside quotes. Without one, it is the torn end of the file.
struct StoredRow {
    std::string text;
    bool is_whole = false;
};

StoredRow next_row(std::streambuf& file) {
    StoredRow row;
    bool quoted = false;
    for (int c = 0; !row.is_whole && row.text.size() < 8 * longest_row && (c = file.sbumpc()) != EOF;) {
        row.text += static_cast<char>(c);
        quoted = quoted != (c == '"');
        row.is_whole = c == '\n' && !quoted;
    }
    return row;
}

class ScanWriter {
public:
    using Write = std::function<void(std::string_view)>;

    ScanWriter(const analysis::Scan& scan, PointSource& source, const ScanOutput& output)
        : scan_(scan), source_(source), output_(output), table_(scan, source.text_columns, output.format) {}

    /// Takes a point from the source for each row, and returns the length of the file's good part.
    off_t skip_finished_rows(const std::string& path) {
        std::ifstream file = open_for_reading(path);
        const auto refuse = [&](const std::string& why) {
            return InvalidInput(fmt::format("cannot resume {}: {}; the file is left as it is", path, why));
        };
        const StoredRow header = next_row(*file.rdbuf());
        if (!table_.header().starts_with(header.text)) throw refuse("its header is not that of this scan");
        if (!header.is_whole) return 0;
        std::size_t length = header.text.size();
        std::optional<std::pair<std::string, ScanPoint>> last_result;
        for (StoredRow row = next_row(*file.rdbuf()); row.is_whole; row = next_row(*file.rdbuf())) {
            const std::optional<ScanPoint> point = source_.next();
            if (!point) throw refuse("it has more rows than this scan has points");
            if (const std::string cause = table_.other_setup(row.text, *point); !cause.empty())
                throw refuse(fmt::format("its row {} {}", progress.rows + 1, cause));
            length += row.text.size();
            if (!last_result || table_.has_result(row.text)) last_result.emplace(std::move(row.text), *point);
            progress.resumed = ++progress.rows;
        }
        const std::string cause = last_result ? table_.disagreement(last_result->first, last_result->second) : "";
        if (!cause.empty()) throw refuse("its last results are not those that this program finds, in " + cause);
        return static_cast<off_t>(length);
    }

    ScanProgress write(const Write& sink, bool with_header) {
        if (with_header) sink(table_.header());
        bool go_on = true;
        const auto describe = [&](const ScanPoint& point, const analysis::PointResult& result) {
            return table_.row(point, result);
        };
        const auto take = [&](const ScanPoint& /*point*/, const analysis::PointResult& result) {
            const std::string_view before = table_.before_row(progress.rows == 0);
            before.empty() ? sink(result.text) : sink(std::string(before) + result.text);
            ++progress.rows;
            progress.failed += result.status == "ok" ? 0 : 1;
            count_notes(result.notes);
            go_on = !output_.on_row || output_.on_row(progress);
            return go_on;
        };
        scan_.run(source_, take, describe);
        sink(table_.footer());
        progress.finished = go_on || progress.rows == source_.size;
        return progress;
    }

    ScanProgress progress;

private:
    void count_notes(const Notes& notes) {
        bool is_counted = false;
        for (const auto& [kind, text] : notes) {
            if (kind == NoteKind::Slip) {
                if (std::ranges::count(progress.notes, text) == 0) progress.notes.push_back(text);
            } else if (!std::exchange(is_counted, true) && progress.with_notes++ == 0) {
                progress.first_note = text;
            }
        }
    }

    const analysis::Scan& scan_;
    PointSource& source_;
    const ScanOutput& output_;
    ScanTable table_;
};

/// Moves the file that the path leads to, and so keeps a link.
std::string set_aside(const std::string& path) {
    std::error_code error;
    const std::string target =
        std::filesystem::is_symlink(path, error) ? std::filesystem::canonical(path, error).string() : path;
    std::filesystem::rename(target, target + ".previous", error);
    if (error) throw InvalidInput(fmt::format("{} exists, and cannot be renamed: {}", path, error.message()));
    return target + ".previous";
}

}  // namespace

analysis::Scan scan_of(const Request& request, const std::vector<std::string>& keys, ScanOptions options) {
    require_within("threads", options.threads, 0, 1024);
    if (request.problem.start)
        throw InvalidInput("a scan varies measured inputs, and start replaces them; leave it out");
    static_cast<void>(request.problem.order());
    options.stability = options.stability || options.critical;
    analysis::Scan scan{request.problem, {}, options};
    const sm::Problem& problem = request.problem;
    if (problem.model && options.critical)
        throw InvalidInput("a model has no critical masses; solve finds such values");
    if (problem.model && options.stability) analysis::require_bounds(problem);
    for (auto key = keys.begin(); key != keys.end(); ++key) {
        scan.varied.push_back(problem.variable(*key) != nullptr ? problem.variable(*key) : &variable_of(*key));
        if (const sm::Input& input = *scan.varied.back(); problem.is_of_model(input)) {
            if (request.given.contains("set") && request.layer && request.layer->contains("set." + *key) &&
                request.layer->at("set." + *key).place.empty())
                throw InvalidInput(fmt::format("{0} is given one value, but the scan varies {0}; leave out one", *key));
        } else if (&input != &sm::scale_input) {
            sm::Measurements point = request.problem.inputs;
            if (!request.layer) point.set(input, 1);  // a program selects ew_input in this way
            if (!point.uses(input, request.problem.matching))
                throw InvalidInput(
                    fmt::format("the scan varies {}, which this method, flavour and ew_input do not use", *key));
        }
        const auto same = [&](const std::string& other) { return quantity_of(other) == quantity_of(*key); };
        if (const auto other = std::find_if(keys.begin(), key, same); other != key)
            throw InvalidInput(fmt::format("{} and {} vary the same quantity; give one of them", *other, *key));
        for (const auto& [given, place] : request.given) {
            if (place.empty() && same(given))
                throw InvalidInput(
                    fmt::format("{} is given one value, but the scan varies {}; leave out one", given, *key));
        }
    }
    return scan;
}

ScanProgress write_scan(const analysis::Scan& scan, PointSource& source, std::ostream& stream,
                        const ScanOutput& output) {
    ScanWriter writer(scan, source, output);
    const auto write = [&](std::string_view text) {
        if (stream << text << std::flush) return;
        throw Error(fmt::format("cannot write the result after {} rows", writer.progress.rows));
    };
    return writer.write(write, true);
}

ScanProgress write_scan(const analysis::Scan& scan, PointSource& source, const std::string& path, bool resume,
                        const ScanOutput& output) {
    const bool resumable = output.format == ScanFormat::Csv;
    if (resume && !resumable) throw InvalidInput("only a scan in CSV can be resumed");
    ScanWriter writer(scan, source, output);
    std::optional<OutputFile> file(std::in_place, path);
    if (file->size() > 0 && resume) {
        file->cut_to(writer.skip_finished_rows(path));
    } else if (file->size() > 0 && path != "/dev/stdout" && !path.starts_with("/dev/fd/")) {
        writer.progress.notes.push_back(fmt::format("{} existed, and is now {}", path, set_aside(path)));
        file.emplace(path);
    }
    const auto guarded = [&](const auto& action) {
        try {
            action();
        } catch (const Error& error) {
            throw Error(fmt::format("cannot write {}: {}; its {} finished rows are kept{}", path, error.what(),
                                    writer.progress.rows, resumable ? ", and --resume completes the scan" : ""));
        }
    };
    ScanProgress progress = writer.write([&](std::string_view text) { guarded([&] { file->append(text); }); },
                                         !resume || file->size() == 0);
    guarded([&] { file->synchronise(); });
    return progress;
}

}  // namespace matchrun::io
