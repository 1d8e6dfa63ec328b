// What a file of one point holds.
#pragma once
#include <functional>
#include <matchrun/settings.hpp>

namespace matchrun::io {

struct Card : InputFile {
    /// For the options that only the command which wrote the file has, such as the grid of a boundary.
    std::vector<Assignment> own = {};
    /// Running parameters beside the inputs, for a user who asks for a start.
    std::vector<Assignment> start = {};
    /// Reads the file again, for the method best. That takes more of some formats, whose content does not select it.
    std::function<Card()> for_best = {};
};

inline constexpr const char* slha_title = "# Standard Model parameters in the MS-bar scheme, from matchrun\n";
inline constexpr const char* start_remark =
    "its running parameters are the start, and are taken as the Standard Model's in the MS-bar scheme";

/// As read_input_file(), but `assignments` may be empty if `own` is not.
Card read_card(const std::string& path, Method method);
Card parse_card(std::string_view bytes, const std::string& name, Method method);

/// A file that a command wrote.
struct Output {
    std::vector<Assignment> inputs;
    std::map<std::string, std::vector<std::string>> results;  ///< by key or column, with a text for each row
};

/// What gives that output again.
Card card_of(Output output);

}  // namespace matchrun::io
