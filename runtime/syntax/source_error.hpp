#pragma once
#include <memory>
#include <stdexcept>
#include <string>

namespace matchrun::syntax {

struct Location {
    std::shared_ptr<const std::string> file;
    int line = 1;
    int column = 1;

    [[nodiscard]] std::string text() const { return *file + ":" + std::to_string(line) + ":" + std::to_string(column); }
};

/// A fault in a formula file, worded as a compiler would, so that editors can jump to it.
class SourceError : public std::runtime_error {
public:
    SourceError(const Location& where, const std::string& message)
        : std::runtime_error(where.text() + ": error: " + message) {}
};

}  // namespace matchrun::syntax
