// All that a calculation depends on, and how it is read from flags, keywords and files.
#pragma once
#include <map>
#include <matchrun/matching.hpp>
#include <matchrun/model.hpp>
#include <matchrun/running.hpp>
#include <string_view>

namespace matchrun {

/// By default, the newest edition of the inputs at the highest orders.
struct Settings {
    Inputs inputs = default_inputs();
    InputErrors errors = default_errors();
    MatchingOptions matching = {};
    RunningOptions running = {};
    std::optional<Parameters> start = {};  ///< MS-bar parameters to start from, instead of matching
    std::vector<Scale> to = {};            ///< the scales at which results are wanted
    bool uncertainty = false;              ///< whether errors are wanted
    int monte_carlo = 0;                   ///< samples for the experimental errors; 0 propagates them linearly
    int seed = 1;

    /// Supplied what was not given, and has the widths for Breit-Wigner masses.
    Preset preset = presets().front();
    /// Each key that was given, with its place in a file if it came from one.
    std::map<std::string, std::string> given = {};
    std::vector<std::string> notes = {};  ///< warnings for the user
    std::optional<ModelSettings> model = {};
    bool critical_masses = true;  ///< in stability(); they take most of its time
};

/// One `key = value`. The keys are the flags of the program, and a value is written as after its flag:
/// {"Mt", "172.5"}, {"rg_loops", "3"}, {"error", "Mt=0.5,MH=0.1"} or {"error.Mt", "0.5"}.
/// Letter case, blanks, '_' and '-' do not matter in a key.
struct Assignment {
    std::string key;
    std::string value;
    std::string place = {};  ///< for messages, such as "in.toml:3"
};

/// Every key, in its usual spelling.
[[nodiscard]] std::vector<std::string> setting_keys();

/// The key that `word` spells or most likely means; empty if none is close.
[[nodiscard]] std::string suggested_key(std::string_view word);

/// The later wins: the preset, each file that the key "input" names, and the other assignments.
/// @throws InvalidInput  a key is unknown, two contradict each other, a value is bad, or as read_input_file()
[[nodiscard]] Settings read_settings(const std::vector<Assignment>& assignments);

/// Sets a member of Inputs, MW_bw, MZ_bw or mu, with the checks and warnings of read_settings().
/// @throws InvalidInput
void set_value(Settings& settings, const std::string& key, Real value);

struct InputFile {
    std::vector<Assignment> assignments;
    std::vector<std::string> notes;  ///< what was converted, and what was not used
};

inline constexpr std::size_t largest_input_file = std::size_t{16} << 20;  ///< bytes
inline constexpr int deepest_nesting = 32;

/// One point in TOML, JSON, SLHA or SMDR's format, which the content tells apart, or a CSV or TSV file of one row.
/// @throws InvalidInput  it cannot be read, is past a limit, or is malformed; the message names the line
[[nodiscard]] InputFile read_input_file(const std::string& path);

/// The same for the bytes of a file; `name` stands for its path.
[[nodiscard]] InputFile parse_input_file(std::string_view bytes, const std::string& name);

struct StartingPoint {
    Parameters parameters;
    std::vector<std::string> notes;
};

/// `settings.start` if there is one, and otherwise the result of the matching.
/// @throws InvalidInput  a key for the matching was given along with `start`; or as match()
[[nodiscard]] StartingPoint starting_point(const Settings& settings);

/// An SLHA file with the inputs, and the blocks GAUGE, YU, YD, YE and SMHIGGS at each scale.
[[nodiscard]] std::string as_slha(const Settings& settings, const std::vector<Parameters>& parameters);

}  // namespace matchrun
