// The beta functions that PyR@TE 3 and SARAH write, still as tokens. Nothing in them is run. All throws SourceError.
#pragma once
#include <span>

#include "model/source.hpp"
#include "syntax/statements.hpp"

namespace matchrun::model {

using syntax::Token;
using Tokens = std::span<const Token>;

struct Listing {
    struct Coupling {
        std::string name;
        Kind kind;
        Location where;
        bool is_matrix = false;
        std::map<int, std::vector<Token>> orders = {};
    };

    std::string tool;
    std::vector<Coupling> couplings = {};
    std::vector<std::string> skipped = {};  ///< what has a mass dimension
    std::size_t bytes = 0;
};

Listing read_pyrate(std::string_view bytes, const std::string& path);
/// One of its files, all of whose couplings are of that kind.
void add_sarah(Listing& listing, std::string_view bytes, const std::string& path, Kind kind);

/// The entries of a diagonal matrix, or one for a scalar.
struct Diagonal {
    std::vector<Polynomial> entries;
    bool is_matrix = false;
};

/// All is real and diagonal, so a product is taken entry by entry, and conjugation does nothing.
Diagonal evaluated(Tokens tokens, const std::function<Diagonal(const Token&)>& symbol, Algebra& algebra);

/// The comma-separated parts between a bracket at the start and its partner at the end.
std::vector<Tokens> items_in(Tokens tokens);

}  // namespace matchrun::model
