/* CS107's stop for a debugger, of which there is none here. */
#pragma once

#define breakpoint() ((void)0)
