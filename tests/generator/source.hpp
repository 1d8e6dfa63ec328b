// Formula files written in a test.
#pragma once
#include "emit/generate.hpp"

namespace mrgen::testing {

/// Six lines, of which the value is the last, and starts in column 8.
inline std::string entry(const std::string& name, const std::string& value, const std::string& order = "1") {
    return "name: " + name + "\norder: " + order +
           "\nvariables: x, y, Q2\norigin: derived\nsource: a test\nvalue: " + value + "\n";
}

inline SourceFile source(const std::string& entries, const std::string& path = "f.formula") {
    return {0, path, parse_formula_file("format: 1\n" + entries, path)};
}

}  // namespace mrgen::testing
