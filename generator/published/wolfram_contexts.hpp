// Which symbol a name means, within and around Begin and BeginPackage.
#pragma once
#include <map>
#include <set>

#include "published/term.hpp"

namespace mrgen::published::wolfram {

/// A symbol of the language or of Global` has its short name, and any other its full one.
class Contexts {
public:
    void begin(const std::string& context, bool is_package);
    void end();

    /// The language reads a whole line before it runs any of it, so a change of context takes effect here.
    void start_line() { reading_ = running_; }

    /// With each name replaced by its symbol, which is created if need be.
    Term resolve(const Term& code);

    /// For --expression: it also sees a private symbol, and Beta for \[Beta], if there is just one. @throws Refusal
    [[nodiscard]] Term resolve_leniently(const Term& code);

private:
    struct State {
        std::string current;  ///< empty for Global`
        std::vector<std::string> path{""};
    };

    [[nodiscard]] std::optional<std::string> visible(const std::string& name) const;

    State running_;
    State reading_;
    std::vector<std::pair<State, bool>> outer_;
    std::set<std::string> symbols_;
};

}  // namespace mrgen::published::wolfram
