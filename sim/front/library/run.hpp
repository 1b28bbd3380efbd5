// What a public Run holds. This header is not installed.
#pragma once

#include "sim/front/library/ringsim.hpp"
#include "sim/task/run/run.hpp"

struct ringsim::v1::Run::Data {
  Report report;
  Matrix result;
};
