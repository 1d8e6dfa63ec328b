// The products of unknowns that a model's beta functions need, each made from two earlier ones.
#pragma once
#include <map>
#include <span>

#include "theory/additions.hpp"

namespace matchrun::model {

class ProductTable {
public:
    explicit ProductTable(std::size_t unknown_count) : first_place_(1 + unknown_count) {}

    /// As theory::Additions counts. Equal unknowns must be neighbours.
    std::uint32_t place_of(std::span<const std::uint32_t> unknowns);

    /// Those of few factors come first.
    [[nodiscard]] std::vector<theory::Additions::Product> in_order() const;

private:
    std::size_t first_place_;
    std::map<std::vector<std::uint32_t>, std::uint32_t> places_;
    std::multimap<std::size_t, theory::Additions::Product> by_degree_;
};

}  // namespace matchrun::model
