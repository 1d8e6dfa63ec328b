// Writes a scan so that whatever stops it, the finished rows are kept and it can go on.
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <matchrun/errors.hpp>

#include "analysis/scan.hpp"
#include "io/scan_table.hpp"
#include "io/text.hpp"

namespace matchrun {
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
struct Record {
    std::string text;
    bool is_whole = false;
};

Record next_record(std::streambuf& file) {
    Record record;
    bool quoted = false;
    for (int c = 0; !record.is_whole && record.text.size() < 8 * longest_row && (c = file.sbumpc()) != EOF;) {
        record.text += static_cast<char>(c);
        quoted = quoted != (c == '"');
        record.is_whole = c == '\n' && !quoted;
    }
    return record;
}

class ScanWriter {
public:
    using Write = std::function<void(std::string_view)>;

    ScanWriter(const Settings& settings, PointSource& source, const ScanOptions& options, const ScanOutput& output)
        : settings_(settings),
          source_(source),
          options_(options),
          output_(output),
          table_(settings, source, options, output.format) {}

    /// Takes a point from the source for each row, and returns the length of the file's good part.
    off_t skip_finished_rows(const std::string& path) {
        std::ifstream file = io::open_for_reading(path);
        const auto refuse = [&](const std::string& why) {
            return InvalidInput(fmt::format("cannot resume {}: {}; the file is left as it is", path, why));
        };
        const Record header = next_record(*file.rdbuf());
        if (!table_.header().starts_with(header.text)) throw refuse("its header is not that of this scan");
        if (!header.is_whole) return 0;
        std::size_t length = header.text.size();
        std::optional<ScanPoint> point;
        std::string last;
        for (Record row = next_record(*file.rdbuf()); row.is_whole; row = next_record(*file.rdbuf())) {
            point = source_.next();
            if (!point) throw refuse("it has more rows than this scan has points");
            if (!table_.belongs_to(row.text, *point))
                throw refuse(fmt::format("its row {} has other inputs or settings", progress_.rows + 1));
            length += row.text.size();
            last = std::move(row.text);
            progress_.resumed = ++progress_.rows;
        }
        if (point && last != table_.row(*point, analysis::scan_point(settings_, source_.keys, *point, options_), false))
            throw refuse("its last row has other results than this program finds");
        return static_cast<off_t>(length);
    }

    ScanProgress write(const Write& sink, bool with_header) {
        if (with_header) sink(table_.header());
        bool go_on = true;
        scan(settings_, source_, options_, [&](const ScanPoint& point, const ScanResult& result) {
            sink(table_.row(point, result, progress_.rows == 0));
            ++progress_.rows;
            progress_.failed += result.status == "ok" ? 0 : 1;
            if (!result.notes.empty() && progress_.with_notes++ == 0) progress_.first_note = result.notes.front();
            go_on = !output_.on_row || output_.on_row(progress_);
            return go_on;
        });
        sink(table_.footer());
        progress_.finished = go_on || progress_.rows == source_.size;
        return progress_;
    }

    ScanProgress& progress() { return progress_; }

private:
    const Settings& settings_;
    PointSource& source_;
    const ScanOptions& options_;
    const ScanOutput& output_;
    io::ScanTable table_;
    ScanProgress progress_;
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

ScanProgress scan_to_stream(const Settings& settings, PointSource& source, const ScanOptions& options,
                            std::ostream& stream, const ScanOutput& output) {
    analysis::check_scan(settings, source.keys, options);
    ScanWriter writer(settings, source, options, output);
    const auto write = [&](std::string_view text) {
        if (stream << text << std::flush) return;
        throw Error(fmt::format("cannot write the result after {} rows", writer.progress().rows));
    };
    return writer.write(write, true);
}

ScanProgress scan_to_file(const Settings& settings, PointSource& source, const ScanOptions& options,
                          const std::string& path, bool resume, const ScanOutput& output) {
    analysis::check_scan(settings, source.keys, options);
    const bool resumable = output.format == ScanFormat::Csv;
    if (resume && !resumable) throw InvalidInput("only a scan in CSV can be resumed");
    ScanWriter writer(settings, source, options, output);
    std::optional<OutputFile> file(std::in_place, path);
    if (file->size() > 0 && resume) {
        file->cut_to(writer.skip_finished_rows(path));
    } else if (file->size() > 0 && path != "/dev/stdout" && !path.starts_with("/dev/fd/")) {
        writer.progress().notes.push_back(fmt::format("{} existed, and is now {}", path, set_aside(path)));
        file.emplace(path);
    }
    const auto guarded = [&](const auto& action) {
        try {
            action();
        } catch (const Error& error) {
            throw Error(fmt::format("cannot write {}: {}; its {} finished rows are kept{}", path, error.what(),
                                    writer.progress().rows, resumable ? ", and --resume completes the scan" : ""));
        }
    };
    ScanProgress progress = writer.write([&](std::string_view text) { guarded([&] { file->append(text); }); },
                                         !resume || file->size() == 0);
    guarded([&] { file->synchronise(); });
    return progress;
}

}  // namespace matchrun
