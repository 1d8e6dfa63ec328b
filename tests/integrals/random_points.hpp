// Seeded random integrals, with zeros, coincidences, hierarchies and thresholds drawn on purpose.
#pragma once
#include <cstdlib>
#include <random>

#include "integrals/evaluator.hpp"

namespace matchrun::integrals {

/// `quick` times the environment variable MATCHRUN_TEST_SCALE.
inline int point_count(int quick) {
    const char* scale = std::getenv("MATCHRUN_TEST_SCALE");
    return scale == nullptr ? quick : quick * std::stoi(scale);
}

/// Masses have few bits, so that their squares and the thresholds are exact in every type.
class RandomPoints {
public:
    explicit RandomPoints(unsigned seed) : engine_(seed) {}

    Request<long double> next(Kind kind) {
        Request<long double> request{kind, {}, 0};
        masses_.clear();
        const bool hierarchy = below(4) == 0;
        for (int i = 0; i < mass_count(kind); ++i) masses_.push_back(mass(hierarchy));
        std::shuffle(masses_.begin(), masses_.end(), engine_);
        for (int i = 0; i < mass_count(kind); ++i) request.masses[i] = masses_[i] * masses_[i];
        if (below(6) == 0) request.masses[below(mass_count(kind))] *= near_one();
        request.s = invariant();
        return canonical(request);
    }

    Request<long double> next() {
        constexpr std::array kinds{Kind::B, Kind::Beps, Kind::I, Kind::S, Kind::T, Kind::Tbar, Kind::U,
                                   Kind::U, Kind::V,    Kind::M, Kind::M, Kind::M, Kind::M};
        return next(kinds[below(kinds.size())]);
    }

private:
    int below(std::size_t n) { return static_cast<int>(engine_() % n); }
    long double generic() { return (16 + below(240)) / 64.0L; }
    long double earlier() { return masses_[below(masses_.size())]; }
    long double signed_earlier() { return below(3) == 0 ? -earlier() : earlier(); }
    long double near_one() { return 1 + std::ldexp(below(2) == 0 ? 1.0L : -1.0L, -4 - below(40)); }

    long double mass(bool hierarchy) {
        const int choice = below(10);
        if (choice < 2) return 0;
        if (choice < 4 && !masses_.empty()) return earlier();
        if (choice < 5 && !masses_.empty()) return std::abs(earlier() + signed_earlier());
        return hierarchy ? std::ldexp(generic(), -below(12)) : generic();
    }

    long double invariant() {
        const int choice = below(12);
        if (choice == 0) return 0;
        if (choice == 1) return -std::ldexp(generic(), 6 - below(20));
        if (choice == 2) return std::ldexp(generic(), 16 - below(50));
        if (choice < 6) return generic() * generic() * generic();
        long double sum = earlier();
        for (int more = below(3); more > 0; --more) sum += signed_earlier();
        return choice < 9 ? sum * sum : sum * sum * near_one();
    }

    std::mt19937 engine_;
    std::vector<long double> masses_;
};

}  // namespace matchrun::integrals
