// The value of a formula to a wanted number of digits: `mrgen eval`.
#pragma once
#include "interpret/interpreter.hpp"

namespace mrgen::interpret {

struct Evaluated {
    Real value;
    int digits;  ///< those that are right; fewer than wanted where two-loop integrals or decimals enter
};

/// The values of a text such as "x = 1/3, w = 80.4^2". @throws SourceError
Point read_point(Interpreter& interpreter, const std::string& text, const Location& where);

/// Raises the working precision until the result stands.
/// @throws std::domain_error  the formula has no value here
Evaluated evaluate(const Library& library, const std::string& label, const std::set<std::string>& variants,
                   const std::string& point, int digits, bool imaginary_part = false);

/// Rounded to so many significant digits, as in "-1.2345e-6".
std::string decimal(const Real& x, int digits);

}  // namespace mrgen::interpret
