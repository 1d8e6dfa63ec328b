// The Chebyshev tables, as the build writes them.
#pragma once
#include <span>

#include "tables/box.hpp"

namespace matchrun::tables {

/// Series that are summed side by side, in vector registers.
inline constexpr int block_width = 16;

/// For each series of a block, the coefficient of T_i(u) T_j(v).
using Row = std::array<double, block_width>;
using Degrees = std::array<std::uint8_t, 2>;

struct Block {
    std::array<Coordinate, 2> coordinates;
    int first_row;
    int row_count;    ///< the smallest terms come first
    int narrow_rows;  ///< at the start; their second half is zero
};

/// A bit for each.
using Coordinates = std::uint16_t;

/// An integral is unit^dimension (c0 + c1 l + c2 l^2), with l = ln(Q2/unit) and complex c.
struct Entry {
    bool exists;
    Coordinates coordinates;
    Mass unit;
    std::int8_t dimension;
    std::array<std::uint16_t, 6> series;  ///< Re c0, Im c0, Re c1, ...: 1 + its place in the blocks, or 0 for zero
    double error;                         ///< of each c
};

struct Data {
    std::span<const Row> rows;
    std::span<const Degrees> degrees;  ///< of each row
    std::span<const Block> blocks;
    std::span<const std::array<Entry, 2>> entries;  ///< for each integral of the catalogue, and each Side
};

const Data& data();

}  // namespace matchrun::tables
