// What the macros MR_DOUBLE and MR_AS_PUBLISHED select. Each moves what it changes to another inline namespace,
// so that one program can hold files of all kinds.
#pragma once

// Rt is the type of couplings and MRt that of masses: long double as in the paper, or double as in mr 1.4.
#ifdef MR_DOUBLE
using Rt = double;
#define MR_NAMESPACE_BEGIN \
    namespace mr {         \
    inline namespace doubles {
#define MR_NAMESPACE_END \
    }                    \
    }
#else
using Rt = long double;
#define MR_NAMESPACE_BEGIN namespace mr {
#define MR_NAMESPACE_END }
#endif
using MRt = Rt;

// The published edition matches with the variant "paper".
#ifdef MR_AS_PUBLISHED
#define MR_EDITION published
#else
#define MR_EDITION corrected
#endif
