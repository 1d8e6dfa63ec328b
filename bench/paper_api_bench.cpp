// Written against the interface of arXiv:1601.08143 alone, so that the same source links against mr.
// It prints seconds of CPU time per call. Given the program built with mr, it runs that too and prints the ratios.
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <functional>
#include <map>
#include <memory>
#include <mr.hpp>
#include <string>
#include <vector>

#ifdef MATCHRUN_BATCHES
#include "batches.hpp"
#endif

namespace {

/// Takes a small number that is new at every call, so that no cache can answer.
using Call = std::function<double(double)>;

struct Timing {
    double seconds;
    double first_result;
};

/// The best of the rounds of five seconds, each of one call or 20 ms: a busy machine only ever adds time.
Timing timed(const Call& call) {
    const double first_result = call(0);
    std::vector<double> rounds;
    const std::clock_t end = std::clock() + 5 * CLOCKS_PER_SEC;
    for (long serial = 0; std::clock() < end;) {
        const std::clock_t start = std::clock();
        const long before = serial;
        do {
            call(1e-9 * static_cast<double>(++serial));
        } while (std::clock() - start < CLOCKS_PER_SEC / 50);
        rounds.push_back(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC / (serial - before));
    }
    return {*std::min_element(rounds.begin(), rounds.end()), first_result};
}

Call matching(double MH, double Mt) {
    return [=](double shift) {
        const mr::OSinput masses(4.78, 80.357 + shift, 91.154 - shift, MH + 10 * shift, Mt + 10 * shift);
        return static_cast<double>(mr::P2MS<mr::AlphaSolve>(masses, 1.1663787e-5, 0.108, Mt, mr::order::all).lam());
    };
}

double running(double shift) {
    mr::ParametersSM<3, 3, 3, 3, 3, 3, 3, 3, 0> parameters(1.357e-3, 2.656e-3, 8.574e-3, 5.553e-3 * (1 + shift), 1.5e-6,
                                                           6.3e-7, 7.98e-4, 131.5, 262, 173.0 * 173.0, 3);
    return static_cast<double>(parameters(1e38)[mr::couplings::yt]);
}

std::map<std::string, Timing> timings_of(const std::string& program) {
    const std::unique_ptr<FILE, int (*)(FILE*)> output(popen(("'" + program + "'").c_str(), "r"), pclose);
    std::map<std::string, Timing> timings;
    std::vector<char> name(64);
    Timing timing{};
    while (output &&
           std::fscanf(output.get(), "%63s %lf %lf", name.data(), &timing.seconds, &timing.first_result) == 3) {
        timings[name.data()] = timing;
    }
    return timings;
}

}  // namespace

int main(int argc, char** argv) {
    const std::map<std::string, Call> calls{{"matching_MH125_Mt173", matching(125.2, 172.57)},
                                            {"matching_MH200_Mt150", matching(200, 150)},
                                            {"running_three_loops", running}};
    const std::map<std::string, Timing> peer = argc > 1 ? timings_of(argv[1]) : std::map<std::string, Timing>();
    if (argc > 1 && peer.size() != calls.size()) {
        std::fprintf(stderr, "%s did not give its timings\n", argv[1]);
        return 1;
    }
    for (const auto& call : calls) {
        const Timing ours = timed(call.second);
        std::printf("%-22s %.3e %.12g", call.first.c_str(), ours.seconds, ours.first_result);
        if (argc > 1) {
            const Timing theirs = peer.at(call.first);
            std::printf("   mr: %.3e %.12g   ratio %.0f", theirs.seconds, theirs.first_result,
                        theirs.seconds / ours.seconds);
        }
        std::printf("\n");
    }
#ifdef MATCHRUN_BATCHES
    for (const Batch& batch : batches()) {
        const double seconds = timed(batch.call).seconds / batch_size;
        std::printf("%-22s %.3e per point", batch.name, seconds);
        if (argc > 1) std::printf("   ratio to mr's matching %.0f", peer.at(batch.single).seconds / seconds);
        std::printf("\n");
    }
#endif
}
