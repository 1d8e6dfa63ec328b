#include "integrals/arguments.hpp"
#include "tables/vacuum_tables.hpp"

namespace matchrun {
namespace {

template <class R>
std::vector<BasicIntegralValue<R>> checked_values(const std::vector<BasicVacuumIntegral<R>>& all, R Q2) {
    for (const BasicVacuumIntegral<R>& integral : all) {
        if (integral.kind < VacuumKind::E || integral.kind > VacuumKind::H)
            throw InvalidInput(fmt::format("{} is no VacuumKind", static_cast<int>(integral.kind)));
        const auto name = [&] { return vacuum::describe(integral); };
        integrals::check_arguments(integral.masses, vacuum::mass_count(integral.kind), R(0), name);
        if (const char* cause = vacuum::divergence(integral))
            throw Singularity(fmt::format("{} diverges: {}", name(), cause));
    }
    integrals::check_scale(Q2);
    integrals::Effort unlimited;
    return tables::vacuum_values<R>(all, Q2, unlimited);
}

}  // namespace

std::vector<IntegralValue> evaluate_vacuum(const std::vector<VacuumIntegral>& integrals, Real Q2) {
    return checked_values(integrals, Q2);
}

std::vector<WideIntegralValue> evaluate_vacuum_wide(const std::vector<WideVacuumIntegral>& integrals, Wide Q2) {
    return checked_values(integrals, Q2);
}

}  // namespace matchrun
