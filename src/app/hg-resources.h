/* Where the built-in files are. */
#pragma once

#define HG_RESOURCE(name) "/org/heapgrid/Heapgrid/" name
