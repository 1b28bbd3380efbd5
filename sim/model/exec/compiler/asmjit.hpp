// asmjit, with one spelling for what its version 1.18 renamed.
#pragma once

#include <asmjit/x86.h>

#if ASMJIT_LIBRARY_VERSION >= 0x011200
#define RINGSIM_ASMJIT_NAME(before, since) since
#else
#define RINGSIM_ASMJIT_NAME(before, since) before
#endif

namespace ringsim {

inline asmjit::Label new_label(asmjit::x86::Assembler& out) {
  return out.RINGSIM_ASMJIT_NAME(newLabel, new_label)();
}

// asmjit goes on after an instruction that it cannot encode, so the failure must be remembered.
class EncodingFailure : asmjit::ErrorHandler {
 public:
  explicit EncodingFailure(asmjit::CodeHolder& holder) : holder_(holder) { listen(this); }
  EncodingFailure(const EncodingFailure&) = delete;
  EncodingFailure& operator=(const EncodingFailure&) = delete;
  ~EncodingFailure() override { listen(nullptr); }

  bool happened = false;

 private:
  void listen(ErrorHandler* handler) {
    holder_.RINGSIM_ASMJIT_NAME(setErrorHandler, set_error_handler)(handler);
  }
  void RINGSIM_ASMJIT_NAME(handleError, handle_error)(asmjit::Error /*error*/,
                                                      const char* /*message*/,
                                                      asmjit::BaseEmitter* /*origin*/) override {
    happened = true;
  }

  asmjit::CodeHolder& holder_;
};

}  // namespace ringsim
