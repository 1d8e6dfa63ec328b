#include "model/products.hpp"

namespace matchrun::model {

std::uint32_t ProductTable::place_of(std::span<const std::uint32_t> unknowns) {
    if (unknowns.size() < 2) return unknowns.empty() ? 0 : 1 + unknowns[0];
    const std::vector key(unknowns.begin(), unknowns.end());
    if (const auto known = places_.find(key); known != places_.end()) return known->second;
    // A power is halved, and anything else loses its last power, so that many share their factors.
    std::size_t cut = std::ranges::find(unknowns, unknowns.back()) - unknowns.begin();
    if (cut == 0) cut = unknowns.size() / 2;
    const std::uint32_t left = place_of(unknowns.first(cut)), right = place_of(unknowns.subspan(cut));
    const auto place = static_cast<std::uint32_t>(first_place_ + places_.size());
    by_degree_.insert({unknowns.size(), {place, left, right}});
    return places_[key] = place;
}

std::vector<theory::Additions::Product> ProductTable::in_order() const {
    std::vector<theory::Additions::Product> all;
    all.reserve(by_degree_.size());
    for (const auto& entry : by_degree_) all.push_back(entry.second);
    return all;
}

}  // namespace matchrun::model
