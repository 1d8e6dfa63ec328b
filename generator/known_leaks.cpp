// CLN never frees a string that it makes when it is loaded. LeakSanitizer cannot name the function that does.
extern "C" const char* __lsan_default_suppressions() {  // NOLINT(bugprone-reserved-identifier)
    return "leak:libcln.so";
}
