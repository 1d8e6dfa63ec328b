// The names of the settings, and how else people spell them.
#pragma once
#include <matchrun/settings.hpp>

#include "standard_model/problem.hpp"

namespace matchrun::io {

/// In lower case, without blanks, '_', '-' and the unit GeV.
std::string simplified(std::string_view word);

/// The usual spelling of a key; empty if the word is none.
std::string known_key(std::string_view word);

/// The key that a word means by another name, such as Mtop, or by one slip of the hand; empty if none.
std::string plainly_meant_key(std::string_view word, Method method = Method::Best);

/// Whether set_value() takes this key.
bool is_number_key(std::string_view key);
/// The same, but only if that method has it.
bool is_number_key(std::string_view key, Method method);

/// The keys that can vary in a scan.
struct Vocabulary {
    Method method;
    std::vector<std::string> of_model = {};  ///< spelt exactly; they come before the other spellings of our keys

    [[nodiscard]] bool is_of_model(std::string_view word) const { return std::ranges::count(of_model, word) > 0; }
    /// Empty if the word is none of them.
    [[nodiscard]] std::string key_of(std::string_view word) const;
};

/// The same for all forms of an input; any other key as it is.
std::string quantity_of(const std::string& key);

/// @throws InvalidInput  the key is not that of a number
const sm::Input& variable_of(const std::string& key);

/// A number, "planck", or the name of a mass: MZ and MW as the PDG quotes them, MH or Mt. `name` is for messages.
Scale scale_in(const sm::Problem& problem, std::string_view name, std::string_view text);

/// Without the unit of that input at its end.
std::string_view without_unit(std::string_view value, std::string_view key);

}  // namespace matchrun::io
