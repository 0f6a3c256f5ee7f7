#pragma once

#define HG_RESOURCE(name) "/org/heapgrid/Heapgrid/" name
