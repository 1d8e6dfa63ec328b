// The scalar three-loop vacuum integrals. Their six lines are the edges of a tetrahedron whose corners are the momenta
// k0 = 0, k1, k2 and k3.
#pragma once
#include <array>
#include <cstdint>
#include <vector>

namespace reducer {

inline constexpr int line_count = 6;
/// A line carries the first momentum less the second.
inline constexpr std::array<std::array<int, 2>, line_count> ends{{{1, 0}, {2, 0}, {3, 0}, {1, 2}, {2, 3}, {3, 1}}};
inline constexpr std::array<std::array<int, 4>, 4> line_between{
    {{-1, 0, 1, 2}, {0, -1, 3, 5}, {1, 3, -1, 4}, {2, 5, 4, -1}}};

enum Mass : std::uint8_t { Massless, Light, Heavy };  ///< 0, x and 1

/// One bit for each line.
using Lines = unsigned;
/// Simpler integrals have smaller keys.
using Key = std::uint64_t;

/// The product of 1/(q^2 + mass)^index. A line with an index below 1 is massless.
struct Integral {
    std::array<int, line_count> mass{}, index{};

    static Integral from_key(Key key);
    /// @throws std::length_error  an index is too large for a key
    [[nodiscard]] Key key() const;

    /// Those with a positive index.
    [[nodiscard]] Lines lines() const;
    /// With the index 1 on these lines, and 0 on the others.
    [[nodiscard]] Integral corner(Lines kept) const;
    [[nodiscard]] int dots() const;
    /// The power of its numerator.
    [[nodiscard]] int rank() const;
    [[nodiscard]] bool is_scaleless() const;
};

class Symmetries {
public:
    Symmetries();

    /// Over the 24 symmetries of the tetrahedron, which keep a numerator too.
    [[nodiscard]] Key least_of_tetrahedron(const Integral& integral) const;
    /// Over all symmetries. Without a numerator, there are more.
    [[nodiscard]] Key least(const Integral& integral) const;

private:
    using Permutation = std::array<int, line_count>;
    static Key least(const Integral& integral, const std::vector<Permutation>& permutations);

    std::array<std::vector<Permutation>, 1 << line_count> of_lines_;
};

}  // namespace reducer
