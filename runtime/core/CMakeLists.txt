matchrun_add_part(core scalar.cpp scalar_extended.cpp polylog.cpp wide_text.cpp)
# A fused multiply-add would spoil the error-free transformations of Wide.
target_compile_options(matchrun_core PRIVATE -ffp-contract=off)
