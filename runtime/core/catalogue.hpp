// The tables that mrgen writes: which formulas exist, and what each needs.
#pragma once
#include <string_view>

#include "core/kernel.hpp"

namespace matchrun::kernels {

/// The node `subject` must be one of `allowed` or, if that is empty, positive.
struct Condition {
    Index subject;
    std::span<const int> allowed;
    std::string_view text;
};

struct Node {
    enum class Type { Kernel, Log, Sqrt, Li2, Complex, Integral, Choice };
    std::string_view name;
    Type type;
    std::span<const Index> variables = {};  ///< of an integral: its masses, then s
    std::span<const Index> inputs = {};     ///< other nodes; of a choice: one for each variant
    const Code* code = nullptr;
    std::span<const Condition> conditions = {};
    bool is_complex = false;  ///< of a kernel: its imaginary part is a result too
    std::string_view integral = {};
    Index table = 0;                                  ///< of an integral: its place among them
    std::span<const std::string_view> variants = {};  ///< the default, with an empty name, comes first
    int system = -1;                                  ///< that gives its default variant too, if any
    Index place = 0;                                  ///< among the outputs of that
};

/// Parts of a theory's equations, as bits.
enum class Terms : std::uint8_t {
    Leading = 1,  ///< of the couplings, through two loops
    Higher = 2,
    Couplings = Leading | Higher,
    Passive = 4,  ///< of the parameters on which no equation depends
    All = Couplings | Passive,
};

constexpr bool overlap(Terms a, Terms b) { return (static_cast<unsigned>(a) & static_cast<unsigned>(b)) != 0; }

/// One kernel for such terms at one number of loops. Its outputs are their values.
struct System {
    const Code* code;
    std::span<const Index> variables;
    Terms part;
};

struct Formula {
    std::string_view label;  ///< "rg.as[4]", or "rg.as[4]@zoller"
    std::string_view name;
    std::span<const int> order;
    std::string_view variant;
    std::string_view origin;
    std::string_view source;
    std::string_view file;
    std::string_view hash;
    int operations;
    Index node;  ///< shared by all variants
};

struct Catalogue {
    std::span<const std::string_view> variables;  ///< sorted; the first is "0", which stays zero
    std::span<const Node> nodes;
    std::span<const Formula> formulas;  ///< sorted by name, order and variant
    std::span<const System> systems;
};

const Catalogue& catalogue();

}  // namespace matchrun::kernels
