matchrun_add_test(integral_tests LABEL unit LIBRARIES matchrun matchrun_private
  SOURCES properties_test.cpp values_test.cpp)
matchrun_add_test(vacuum_tests LABEL reference LIBRARIES matchrun matchrun_private SOURCES vacuum_test.cpp)
