// Translations between mr's conventions and the library's.
#pragma once
#include <matchrun/errors.hpp>
#include <matchrun/formulas.hpp>
#include <matchrun/mr/constants.hpp>
#include <matchrun/scale.hpp>
#include <string_view>

#include "core/note.hpp"

#include "core/four_pi.hpp"

MR_NAMESPACE_BEGIN
namespace detail {

using matchrun::four_pi;
inline constexpr matchrun::Real loop_factor = four_pi * four_pi;

/// The library computes in long double, whatever Rt is.
inline SMCouplings rounded(std::initializer_list<matchrun::Real> values) { return {values.begin(), values.end()}; }

/// The result of `action`, with the library's exceptions turned into those that mr's users catch.
template <class Action>
auto translated(const Action& action) {
    try {
        return action();
    } catch (const matchrun::InvalidInput& error) {
        throw std::invalid_argument(error.what());
    } catch (const matchrun::NoResult& error) {
        throw std::domain_error(error.what());
    }
}

matchrun::Variants variants_of(Edition edition);

/// @throws matchrun::InvalidInput
matchrun::Scale root_of(matchrun::Real mu2);

/// @throws matchrun::InvalidInput  it is too large, as a negative number is once it has become a size_t
int as_int(std::string_view name, size_t count);

/// A confusion of mu and mu^2 gives plausible numbers, so this is written at every log level.
void warn_of_scale(const std::string& text);

void log_notes(const matchrun::Notes& notes);

}  // namespace detail
MR_NAMESPACE_END
