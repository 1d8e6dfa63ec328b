matchrun_add_test(integral_tests LABEL unit LIBRARIES matchrun matchrun_private
  SOURCES properties_test.cpp values_test.cpp)
