// Many points, on all cores, with the same bits as one by one. A point that fails does not stop the others.
#pragma once
#include <functional>
#include <iosfwd>
#include <matchrun/stability.hpp>
#include <memory>

namespace matchrun {

struct ScanOptions {
    std::optional<Scale> to = {};  ///< where the parameters are wanted; default: at the matching scale
    bool stability = false;
    bool critical = false;  ///< stability with the critical masses, which takes over ten times as long
    int threads = 0;        ///< 0: all cores
};

struct ScanResult {
    std::optional<Parameters> parameters = {};
    std::optional<Stability> stability = {};
    std::string status = "ok";  ///< or why a result is absent
    std::vector<std::string> notes = {};
};

/// Each point has a value for each key, and takes the rest from `settings`. The keys are those of set_value().
/// @throws InvalidInput  for bad keys, settings or options only
[[nodiscard]] std::vector<ScanResult> scan(const Settings& settings, const std::vector<std::string>& keys,
                                           const std::vector<std::vector<Real>>& points,
                                           const ScanOptions& options = {});

struct ScanPoint {
    std::vector<Real> values;             ///< one for each key; NaN if it could not be read
    std::vector<std::string> texts = {};  ///< one for each of the user's own columns
    std::string fault = {};               ///< why the point could not be read
};

/// Points that are made or read one at a time.
class PointSource {
public:
    virtual ~PointSource() = default;

    /// Nothing after the last. @throws InvalidInput  the rest cannot be read
    virtual std::optional<ScanPoint> next() = 0;

    std::vector<std::string> keys;
    std::vector<std::string> text_columns;
    std::optional<std::size_t> size;  ///< if it is known beforehand
    std::vector<std::string> notes;
};

inline constexpr std::size_t most_grid_points = 10'000'000;
inline constexpr std::size_t longest_row = std::size_t{1} << 20;  ///< bytes

/// An axis is "Mt=170:176:61" (from, to, points), "mu=100:1000:11:log" or "MH=125,126". The last runs fastest.
/// @throws InvalidInput  one is malformed, or the grid is too large
[[nodiscard]] std::unique_ptr<PointSource> grid_points(const std::vector<std::string>& axes);
/// Its axes may also have these names of a model.
[[nodiscard]] std::unique_ptr<PointSource> grid_points(const std::vector<std::string>& axes,
                                                       const std::vector<std::string>& of_model);

/// A CSV or TSV file. Columns that name no input, and those in `keep`, are passed through as text.
/// @throws InvalidInput  it cannot be read, has no header, or a column looks like a misspelt input
[[nodiscard]] std::unique_ptr<PointSource> file_points(const std::string& path,
                                                       const std::vector<std::string>& keep = {});

/// The same from a stream, which must outlive the source; `name` is for messages.
[[nodiscard]] std::unique_ptr<PointSource> stream_points(std::istream& stream, const std::string& name,
                                                         const std::vector<std::string>& keep = {});

/// These two also read the columns of the inputs that only Method::Best has, if that is the method, and
/// those of a model's parameters and couplings.
[[nodiscard]] std::unique_ptr<PointSource> file_points(const std::string& path, const std::vector<std::string>& keep,
                                                       Method method, const std::vector<std::string>& of_model = {});
[[nodiscard]] std::unique_ptr<PointSource> stream_points(std::istream& stream, const std::string& name,
                                                         const std::vector<std::string>& keep, Method method,
                                                         const std::vector<std::string>& of_model = {});

/// Takes each result, in order and one at a time, but on any of the threads. Returns whether to go on.
using ScanSink = std::function<bool(const ScanPoint&, const ScanResult&)>;

/// In constant memory. @throws InvalidInput  as above; or what the source or the sink throws
void scan(const Settings& settings, PointSource& source, const ScanOptions& options, const ScanSink& sink);

enum class ScanFormat { Csv, Json, Table };

struct ScanProgress {
    std::size_t rows = 0;        ///< that the output has
    std::size_t resumed = 0;     ///< of these, found there at the start
    std::size_t failed = 0;      ///< of the new ones
    std::size_t with_notes = 0;  ///< likewise
    std::string first_note = {};
    bool finished = false;
    std::vector<std::string> notes = {};  ///< about the output file
};

struct ScanOutput {
    ScanFormat format = ScanFormat::Csv;
    /// Called after each row, like a ScanSink. Returns whether to go on.
    std::function<bool(const ScanProgress&)> on_row = {};
};

/// Each row is flushed as soon as those before it are done. @throws Error  the stream fails; or as scan()
ScanProgress scan_to_stream(const Settings& settings, PointSource& source, const ScanOptions& options,
                            std::ostream& stream, const ScanOutput& output = {});

/// The same for a file. With `resume`, its rows are checked against this scan and the missing ones are added.
/// Without, a file that has content is first renamed to PATH.previous.
/// @throws InvalidInput  it cannot be opened, is in use, or holds another scan
/// @throws Error         it cannot be written; it then ends with a whole row
ScanProgress scan_to_file(const Settings& settings, PointSource& source, const ScanOptions& options,
                          const std::string& path, bool resume = false, const ScanOutput& output = {});

}  // namespace matchrun
