/* Tells the user's code from the templates of the C++ library, and walks out of those to the line
 * that has called them. */
#include <pthread.h>

#include "hg-runtime.h"

extern const char __executable_start[];
extern const char etext[];

__thread Caller RUNTIME(library_caller);

bool RUNTIME(is_in_executable)(uintptr_t pc) {
  return pc >= (uintptr_t)__executable_start && pc < (uintptr_t)etext;
}

bool RUNTIME(is_own_code)(uintptr_t pc) {
  const HgLog *log = RUNTIME(shared_log)();
  if (!log || !log->own_function_count)
    return true;
  size_t low = 0;
  for (size_t high = log->own_function_count - 1; low < high;) {
    const size_t middle = high - (high - low) / 2;
    if (log->own_functions[middle].start < pc)
      low = middle;
    else
      high = middle - 1;
  }
  return pc - 1 - log->own_functions[low].start < log->own_functions[low].size;
}

/* With a pc of 0 where the chain ends. */
static Caller step_out(Caller frame) {
  /* A thread's descriptor lies at the top of its stack. */
  const uintptr_t top =
      RUNTIME(is_first_thread)() ? (uintptr_t)RUNTIME(stack_top)() : pthread_self();
  if (!frame.frame_pointer || frame.frame_pointer < (const char *)__builtin_frame_address(0) ||
      (uintptr_t)frame.frame_pointer > top - sizeof frame)
    return (Caller){NULL, 0};
  const Caller caller = *(const Caller *)(const void *)frame.frame_pointer;
  return (Caller){caller.frame_pointer > frame.frame_pointer ? caller.frame_pointer : NULL,
                  caller.pc};
}

/* Past the runtime's own frames. */
static Caller frame_of(const Call *call) {
  Caller frame = {__builtin_frame_address(0), 0};
  if (!RUNTIME(is_in_executable)(call->pc))
    return RUNTIME(library_caller);
  while (frame.frame_pointer && frame.frame_pointer < call->stack_pointer)
    frame = step_out(frame);
  return (Caller){frame.frame_pointer, call->pc};
}

uintptr_t RUNTIME(own_pc)(const Call *call) {
  if (!call->stack_pointer || RUNTIME(is_own_code)(call->pc))
    return call->pc;
  Caller frame = frame_of(call);
  while (frame.pc && !RUNTIME(is_own_code)(frame.pc))
    frame = step_out(frame);
  return frame.pc ? frame.pc : call->pc;
}

bool RUNTIME(is_in_library_frame)(const Call *call, const char *address) {
  const HgLog *log = RUNTIME(shared_log)();
  if (!log || !log->own_function_count || !in_region(STACK_REGION, address))
    return false;
  Caller frame = frame_of(call);
  for (bool is_above_library = false; frame.frame_pointer; frame = step_out(frame)) {
    const bool is_own = RUNTIME(is_own_code)(frame.pc);
    if (address <= (is_own ? RUNTIME(top_of_frame)(frame.frame_pointer) : frame.frame_pointer))
      return !is_own || (is_above_library && address < RUNTIME(anchor_of)(frame.frame_pointer,
                                                                          HG_ANCHOR_STACK_POINTER));
    is_above_library = !is_own;
  }
  return !RUNTIME(is_own_code)(frame.pc);
}
