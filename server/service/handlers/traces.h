#pragma once

#include "classic/trace.h"
#include "cutnode/v1/trace.pb.h"

namespace cutnode::service {

void WriteTrace(const Trace& trace, v1::Trace& out);

}  // namespace cutnode::service
