// The couplings as continuous functions of ln mu, with mu in GeV, as far as perturbation theory holds.
#pragma once
#include <array>
#include <matchrun/running.hpp>

namespace matchrun::analysis {

/// Where `holds` stops being true, between a point where it is and one where it is not. The result is on its side.
template <class Predicate>
double edge_between(double inside, double outside, const Predicate& holds, int halvings = 40) {
    for (int pass = 0; pass < halvings; ++pass) {
        const double middle = (inside + outside) / 2;
        (holds(middle) ? inside : outside) = middle;
    }
    return inside;
}

class Profile {
public:
    enum Coupling { Lambda, Yt, G2, Gp, Gs, Yb, Ytau, CouplingCount };

    struct Minimum {
        double lambda;
        double ln_mu;
        bool is_stationary;  ///< or else it lies at an end
    };

    /// From the weak scale up to `highest`. @throws as run()
    Profile(const Parameters& start, RunningOptions options, Real highest);

    [[nodiscard]] double begin() const { return begin_; }
    [[nodiscard]] double end() const { return end_; }
    /// Whether it ends early, because a coupling is too large.
    [[nodiscard]] bool breaks_down() const { return breaks_down_; }
    [[nodiscard]] const std::vector<std::string>& notes() const { return notes_; }

    [[nodiscard]] double at(Coupling coupling, double ln_mu) const;
    [[nodiscard]] Minimum minimum() const;
    /// Where lambda first goes from positive to negative.
    [[nodiscard]] std::optional<double> first_zero() const;

private:
    struct Node {
        std::array<double, CouplingCount> value;
        std::array<double, CouplingCount> change;  ///< the slope times the spacing
    };

    void tabulate(const Parameters& start, const RunningOptions& options);
    [[nodiscard]] bool is_perturbative(double ln_mu) const;
    [[nodiscard]] double position(std::size_t node) const { return begin_ + spacing_ * node; }
    /// The local minimum of lambda between a node and the next, if there is one.
    [[nodiscard]] std::optional<double> dip_after(std::size_t node) const;

    double begin_ = 0;
    double end_;
    double spacing_ = 1;
    bool breaks_down_ = false;
    std::vector<Node> nodes_;
    std::vector<std::string> notes_;
};

}  // namespace matchrun::analysis
