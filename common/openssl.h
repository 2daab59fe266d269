#pragma once

#include <openssl/crypto.h>

namespace cutnode {

// gRPC's threads outlive main(), and OpenSSL's clean-up at exit would free what they still use.
// This has an effect only before the first use of OpenSSL.
inline void KeepOpenSslAtExit() { OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, nullptr); }

}  // namespace cutnode
