// Reads an expression as authors publish it. docs/auditing.md says what is understood.
#pragma once
#include <functional>
#include <optional>
#include <utility>

#include "parse/syntax.hpp"

namespace mrgen {

struct Selection {
    std::string expression = {};    ///< in the file's syntax and names; by default %, the file's one result
    std::string map = {};           ///< "old=new,...", from the file's names to ours
    int part = 0;                   ///< of each list, from 1
    std::vector<int> skipped = {};  ///< the statements that start on these lines are not run
};

/// What a reader may ask of the program around it.
struct Surroundings {
    /// The text of a file that the published one loads, if there is such a file.
    std::function<std::optional<std::string>(const std::string& path)> load = [](auto&) { return std::nullopt; };
    std::function<void(const Location&, const std::string&)> note = [](auto&, auto&) {};
};

/// Runs the file, and puts in the map. Beside our functions, the tree may hold Re.
/// @throws SourceError  also if the result could depend on anything that was not understood
Expression read_published(std::string_view text, const std::string& path, Syntax syntax,
                          const Selection& selection = {}, const Surroundings& surroundings = {});

/// Reads "x = 1/3, w = 80.4^2". A decimal is exact. @throws SourceError
std::vector<std::pair<std::string, Expression>> read_assignments(const std::string& text, const Location& where);

/// An expression in our own syntax and names, in the shape in which it is written. @throws SourceError
Expression read_as_written(const std::string& text, const Location& where);

}  // namespace mrgen
