#include <array>
#include <iostream>
#include <matchrun/mr/log.hpp>

namespace mr {

loglevel_e loglevel = logERROR;

logIt::~logIt() {
    constexpr std::array tags{"[ERROR]:    ", "[WARNING]:  ", "[INFO]:     ", "[DEBUG]:    "};
    std::string line = tags[level_] + text_.str();
    if (line.back() != '\n') line += '\n';
    std::cerr << line;
}

}  // namespace mr
