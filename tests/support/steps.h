/* Included ahead of a source file, this puts a call to the tests' scheduler before each of its
 * atomic operations. It wraps the built-ins behind <stdatomic.h>, so it can miss none, and the
 * product needs no hooks. */
#pragma once

#include <stdatomic.h>

void atomic_step(void);

#ifdef __clang__
#define __c11_atomic_load(...) (atomic_step(), __c11_atomic_load(__VA_ARGS__))
#define __c11_atomic_store(...) (atomic_step(), __c11_atomic_store(__VA_ARGS__))
#define __c11_atomic_exchange(...) (atomic_step(), __c11_atomic_exchange(__VA_ARGS__))
#define __c11_atomic_compare_exchange_strong(...)                                                  \
    (atomic_step(), __c11_atomic_compare_exchange_strong(__VA_ARGS__))
#define __c11_atomic_compare_exchange_weak(...)                                                    \
    (atomic_step(), __c11_atomic_compare_exchange_weak(__VA_ARGS__))
#define __c11_atomic_fetch_add(...) (atomic_step(), __c11_atomic_fetch_add(__VA_ARGS__))
#define __c11_atomic_fetch_sub(...) (atomic_step(), __c11_atomic_fetch_sub(__VA_ARGS__))
#define __c11_atomic_fetch_or(...) (atomic_step(), __c11_atomic_fetch_or(__VA_ARGS__))
#define __c11_atomic_fetch_and(...) (atomic_step(), __c11_atomic_fetch_and(__VA_ARGS__))
#define __c11_atomic_fetch_xor(...) (atomic_step(), __c11_atomic_fetch_xor(__VA_ARGS__))
#else
#define __atomic_load(...) (atomic_step(), __atomic_load(__VA_ARGS__))
#define __atomic_store(...) (atomic_step(), __atomic_store(__VA_ARGS__))
#define __atomic_exchange(...) (atomic_step(), __atomic_exchange(__VA_ARGS__))
#define __atomic_compare_exchange(...) (atomic_step(), __atomic_compare_exchange(__VA_ARGS__))
#define __atomic_fetch_add(...) (atomic_step(), __atomic_fetch_add(__VA_ARGS__))
#define __atomic_fetch_sub(...) (atomic_step(), __atomic_fetch_sub(__VA_ARGS__))
#define __atomic_fetch_or(...) (atomic_step(), __atomic_fetch_or(__VA_ARGS__))
#define __atomic_fetch_and(...) (atomic_step(), __atomic_fetch_and(__VA_ARGS__))
#define __atomic_fetch_xor(...) (atomic_step(), __atomic_fetch_xor(__VA_ARGS__))
#endif
