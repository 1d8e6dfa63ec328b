// Which orders of each series a user's selection keeps.
#pragma once
#include <set>

#include "standard_model/inputs.hpp"

namespace matchrun::sm {

using theory::Relation;

inline const Relation& relation(std::string_view name) { return theory::named(theory().relations, name); }

/// Each once, by their places in the theory. A null relation is left out.
std::set<theory::Index> series_of(std::initializer_list<const Relation*> relations);

/// @throws InvalidInput  an order is not built in
std::vector<Order> orders_kept(const MatchingOrder& selection, Method method, const declared::Series& series);

/// For the method paper: of each further order that only some of the series have, a note that says which.
/// @throws InvalidInput  none has it
Notes gaps(const std::vector<std::string_view>& names, const MatchingOrder& order);

/// As much of a selection as the series of the method paper have.
MatchingOrder within_paper(const MatchingOrder& order, Method method);

}  // namespace matchrun::sm
